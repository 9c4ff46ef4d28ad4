//! The rows of what is averaged over the samples.

crate::record! {
    /// The mean of each observable at each wanted β, from the samples of all rungs. An angle has
    /// its mean direction, and a total energy has its kinetic part scaled to that β.
    pub struct Average in "averages" {
        /// The inverse temperature of the average. It need not be that of a rung.
        beta: f64,
        /// The name of the observable. There are also rows for `free_energy`, which is −ln Z less
        /// that of rung 0, and for a lattice's `specific_heat`.
        observable: String,
        /// The mean. It is null where it is known to be wrong.
        value: f64,
        /// Its standard error.
        error: f64,
        /// The exact value, or null if the model has none.
        exact: f64,
        /// Whether the result has passed every check.
        reliable: bool,
    }

    /// The free energy of each rung.
    pub struct FreeEnergy in "free_energies" {
        /// The rung, counted from 0, the hottest.
        rung: usize,
        /// The inverse temperature β of the rung.
        beta: f64,
        /// −ln Z, less that of rung 0.
        free_energy: f64,
        /// Its standard error.
        error: f64,
        /// The exact value, or null if the model has none.
        exact: f64,
        /// Whether the result has passed every check.
        reliable: bool,
    }

    /// The free energy in each bin of one coordinate, or of two.
    pub struct ProfileBin in "profile" {
        /// The centre of the bin along the first coordinate.
        centre: f64,
        /// βF, which is −ln of the probability density. It is null in an empty bin.
        free_energy: f64,
        /// Its standard error.
        error: f64,
        /// The exact value, or null if the model has none.
        exact: f64,
        /// The inverse temperature of the profile.
        beta: f64,
        /// The centre along the second coordinate, or null if there is only one.
        second_centre: f64,
        /// Whether the result has passed every check.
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
        steps_per_sample_error: f64,
        /// Whether the run stayed at this temperature, with no tempering.
        plain: bool,
        /// A plain run's `steps_per_sample` over this run's. It is null unless a plain run has mixed.
        gain: f64,
        gain_error: f64,
        /// Whether the run is long enough for these numbers.
        reliable: bool,
    }

    /// The share of the samples on each rung.
    pub struct Share in "occupancy" {
        /// The rung, counted from 0, the hottest.
        rung: usize,
        /// The inverse temperature β of the rung.
        beta: f64,
        /// The share.
        value: f64,
        /// Its standard error.
        error: f64,
        /// 1/K, which is the share under exact weights.
        exact: f64,
        /// Whether the result has passed every check.
        reliable: bool,
    }
}
