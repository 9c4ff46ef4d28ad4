//! The table `samples`: a folder of parts, whose observables the model decides.

use crate::records::case::CaseId;

pub const ROWS_IN_PART: u64 = 1 << 17;

crate::record! {
    /// One row for each recorded iteration of each chain, in a folder of parts. A column for each of
    /// the model's observables follows `energy`. If `record_every` is above 1, so do the averages
    /// since the row before, as `mean_beta`, `mean_energy` and so on. `storage: lean` leaves out the
    /// columns that follow from others.
    pub struct Sample in "samples" {
        /// The chain, counted from 0. Under parallel tempering it is an ensemble, which has a row for
        /// each of its replicas, always in the same order.
        chain: usize,
        /// The iteration, counted from 1 after the burn-in.
        iteration: u64,
        /// The rung on which the iteration's steps ran, counted from 0, the hottest.
        rung: usize,
        /// The direction on the ladder: +1 towards higher β, or −1.
        direction: i64,
        /// The inverse temperature β of the rung.
        beta: f64,
        /// The energy after those steps. For a molecule it is the potential energy in kJ/mol, with pV
        /// at constant pressure. If the ladder heats only a part of it, this is still the whole, as on the
        /// coldest rung. `heated_energy` then comes first: it is ΣF of the angles, or U_solute + U_cross/2.
        /// `cross_energy` is U_cross, if there is any.
        energy: f64,
    }
}

pub const CHAIN: &str = "chain";
pub const ITERATION: &str = "iteration";
pub const RUNG: &str = "rung";

/// The columns that no observable may share a name with.
pub const RESERVED_COLUMNS: [&str; 9] =
    ["kernel", "delta", "rungs", "chain", "iteration", "rung", "direction", "beta", "energy"];

/// The column of an `observable`'s average since the row before.
pub fn mean_column(observable: &str) -> String {
    format!("mean_{observable}")
}

/// The column of an `observable`'s sum, in the table `levels`.
pub fn sum_column(observable: &str) -> String {
    format!("sum_{observable}")
}

impl CaseId {
    /// How the names of the case's parts begin.
    pub fn part_prefix(&self) -> String {
        format!("samples.parquet/{}-c", self.label())
    }

    /// The part of the group that starts at `first_chain`, up to its `last_iteration`.
    pub fn part_name(&self, first_chain: usize, last_iteration: u64) -> String {
        format!("{}{first_chain:05}-i{last_iteration:013}.parquet", self.part_prefix())
    }
}
