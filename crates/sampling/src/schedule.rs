//! How long chains run, and when they are measured.

/// A chain equilibrates on its first rung, burns in with rung moves, and is then observed.
#[derive(Clone, Copy, Debug)]
pub struct Schedule {
    pub(crate) steps: u64,
    pub(crate) equilibration: u64,
    burn_in: u64,
    iterations: u64,
    pub(crate) measure_every: Option<u64>,
    pub(crate) frame_every: Option<u64>,
}

impl Schedule {
    /// The equilibration of a run that names none.
    pub const USUAL_EQUILIBRATION: u64 = 100;
    /// The burn-in of a run that names none.
    pub const USUAL_BURN_IN: u64 = 1000;

    /// `iterations` observed iterations of `steps` (Γ) steps each.
    pub fn new(steps: u64, iterations: u64) -> Self {
        Self {
            steps,
            equilibration: 0,
            burn_in: 0,
            iterations,
            measure_every: None,
            frame_every: None,
        }
    }

    /// Starts with this many iterations without rung moves.
    pub fn equilibration(self, equilibration: u64) -> Self {
        Self { equilibration, ..self }
    }

    /// Discards this many iterations with rung moves.
    pub fn burn_in(self, burn_in: u64) -> Self {
        Self { burn_in, ..self }
    }

    /// Also measures after every so many steps, and after an iteration's last.
    pub fn measure_every(self, steps: Option<u64>) -> Self {
        Self { measure_every: steps.map(|steps| steps.max(1)), ..self }
    }

    /// Shows the atoms' positions after every so many observed iterations.
    pub fn frame_every(self, iterations: Option<u64>) -> Self {
        Self { frame_every: iterations, ..self }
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
    pub fn observed(&self, done: u64) -> u64 {
        done.saturating_sub(self.equilibration + self.burn_in)
    }
}
