//! The rows that the stages `weights`, `sample` and `import` write, beside the samples.

crate::record! {
    /// One rung of a ladder.
    pub struct Weight in "weights" {
        rung: usize,
        beta: f64,
        weight: f64,
        error: f64,
        converged: bool,
    }

    /// One rung after one round of a search.
    pub struct RoundWeight in "rounds" {
        round: usize,
        iterations: u64,
        rung: usize,
        beta: f64,
        weight: f64,
        error: f64,
        occupancy: f64,
    }

    /// One rung of a tuned ladder. The rejection is that of swaps with the next rung.
    pub struct LocalBarrier in "barrier" {
        rung: usize,
        beta: f64,
        local_barrier: f64,
        local_barrier_error: f64,
        rejection: f64,
        rejection_error: f64,
        converged: bool,
    }

    /// One round of a tuning. The round trips are those of an average replica.
    pub struct Tuned in "tuning" {
        round: usize,
        iterations: u64,
        ladder_size: usize,
        total_barrier: f64,
        total_barrier_error: f64,
        least_rejection: f64,
        most_rejection: f64,
        largest_error: f64,
        round_trips: f64,
        model_steps: f64,
        converged: bool,
    }

    /// A sample that was taken while the weights were still being learned.
    pub struct Adapting in "samples" {
        chain: usize,
        iteration: u64,
        rung: usize,
        beta: f64,
        energy: f64,
        gain: f64,
        adapting: bool,
    }

    /// How the chains of a case got about the ladder.
    pub struct Crossings in "traffic" {
        acceptance: f64,
        acceptance_error: f64,
        round_trips: f64,
        round_trips_error: f64,
    }

    /// The iterations that were spent on one rung.
    pub struct RungVisits in "rung_visits" {
        rung: usize,
        count: u64,
    }

    /// The measurements of one block on one rung.
    pub struct BlockVisits in "visits" {
        block: usize,
        rung: usize,
        count: f64,
    }

    /// The measurements of one block in one energy level. Each observable's sum follows.
    pub struct Level in "levels" {
        block: usize,
        count: f64,
    }

    /// One value of the first chain.
    pub struct HistoryPoint in "history" {
        observable: String,
        iteration: u64,
        value: f64,
    }
}
