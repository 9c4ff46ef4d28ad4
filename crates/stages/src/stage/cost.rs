//! What a stage is expected to cost.

/// An estimate of the time, the disk and the memory that a stage needs. Sizes are in bytes.
#[derive(Clone, Copy, Debug)]
pub struct Cost {
    pub core_seconds: f64,
    /// How many times as long it may take, if its end is not known beforehand.
    pub overrun: f64,
    /// The most threads that it can keep busy.
    pub threads: usize,
    pub bytes: f64,
    /// What it holds on any number of threads.
    pub memory: f64,
    /// What each busy thread adds.
    pub memory_per_thread: f64,
}

/// The default is the cost of a stage that writes a small table.
impl Default for Cost {
    fn default() -> Self {
        Self {
            core_seconds: 0.05,
            overrun: 1.0,
            threads: usize::MAX,
            bytes: 1e4,
            memory: 0.0,
            memory_per_thread: 0.0,
        }
    }
}
