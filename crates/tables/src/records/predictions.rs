//! The rows of what `predict` gives, as a command or as a stage.

crate::record! {
    /// The ideal limit, beside the times to expect with the pilot's memory.
    pub struct Predicted in "predictions" {
        tau_beta: f64,
        tau_beta_error: f64,
        tau_energy: f64,
        tau_energy_error: f64,
        reliable: bool,
        expected_tau_beta: f64,
        expected_tau_beta_error: f64,
        expected_tau_energy: f64,
        expected_tau_energy_error: f64,
        expected_reliable: bool,
        limited_by: String,
    }

    /// A rung of the recommended ladder.
    pub struct StartingWeight in "weights" {
        rung: usize,
        beta: f64,
        temperature: f64,
        weight: f64,
        error: f64,
    }

    /// The fitted τ of the energy at one of the pilot's temperatures, in iterations.
    pub struct FixedTau in "memory" {
        beta: f64,
        temperature: f64,
        tau: f64,
        tau_error: f64,
    }
}
