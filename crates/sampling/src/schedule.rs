//! How long chains run, and when they are measured.

/// A chain equilibrates on its first rung, burns in with rung moves, and is then observed.
#[derive(Clone, Copy, Debug, Default)]
pub struct Schedule {
    /// Γ, the steps of each iteration.
    pub steps: u64,
    pub equilibration: u64,
    pub burn_in: u64,
    /// The iterations that are observed.
    pub iterations: u64,
    /// Chains are also measured after every so many steps, and after an iteration's last.
    pub measure_every: Option<u64>,
    /// The atoms' positions are shown after every so many observed iterations.
    pub frame_every: Option<u64>,
}

impl Schedule {
    pub const USUAL_EQUILIBRATION: u64 = 100;
    pub const USUAL_BURN_IN: u64 = 1000;

    /// So many `iterations` of so many `steps`, all of which are observed.
    pub fn new(steps: u64, iterations: u64) -> Self {
        Self { steps, iterations, ..Self::default() }
    }

    /// The same schedule, if it ended after `length` iterations at the latest.
    pub fn cut_to(self, length: u64) -> Self {
        let equilibration = self.equilibration.min(length);
        let burn_in = self.burn_in.min(length - equilibration);
        let iterations = self.iterations.min(length - equilibration - burn_in);
        Self { equilibration, burn_in, iterations, ..self }
    }

    /// All of a chain's iterations, observed or not.
    pub fn length(&self) -> u64 {
        self.equilibration + self.burn_in + self.iterations
    }

    /// How many of the first `done` iterations were observed.
    pub(crate) fn observed(&self, done: u64) -> u64 {
        done.saturating_sub(self.equilibration + self.burn_in)
    }
}
