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
