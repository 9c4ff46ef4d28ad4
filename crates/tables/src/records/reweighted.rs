//! The rows of what is averaged over the samples.

crate::record! {
    /// The mean of an observable at one β.
    pub struct Average in "averages" {
        beta: f64,
        observable: String,
        value: f64,
        error: f64,
        exact: f64,
        reliable: bool,
    }

    /// −ln Z of a rung, less that of the first.
    pub struct FreeEnergy in "free_energies" {
        rung: usize,
        beta: f64,
        free_energy: f64,
        error: f64,
        exact: f64,
        reliable: bool,
    }

    /// βF in one bin of one coordinate, or of two.
    pub struct ProfileBin in "profile" {
        centre: f64,
        free_energy: f64,
        error: f64,
        exact: f64,
        beta: f64,
        second_centre: f64,
        reliable: bool,
    }

    /// What an average costs at the coldest of the wanted temperatures, and what tempering gains there.
    pub struct SampleCost in "efficiency" {
        /// The coldest of the wanted temperatures, as β.
        beta: f64,
        /// What is averaged.
        observable: String,
        /// The steps of the model, over all chains and replicas, that are worth one independent sample there. An imported row is one step.
        steps_per_sample: f64,
        /// Its standard error.
        steps_per_sample_error: f64,
        /// Whether the run stayed at this temperature, with no tempering.
        plain: bool,
        /// A plain run's `steps_per_sample` over this run's. It is null unless a plain run has mixed.
        gain: f64,
        /// Its standard error.
        gain_error: f64,
        /// Whether the run is long enough for these numbers.
        reliable: bool,
    }

    /// The share of the samples on one rung.
    pub struct Share in "occupancy" {
        rung: usize,
        beta: f64,
        value: f64,
        error: f64,
        exact: f64,
        reliable: bool,
    }
}
