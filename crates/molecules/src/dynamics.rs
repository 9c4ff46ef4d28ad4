//! The settings of Langevin dynamics, which both engines share.

/// Langevin dynamics by the middle (BAOAB) scheme.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Dynamics {
    /// The time step, in ps.
    pub timestep: f64,
    /// The friction, in 1/ps.
    pub friction: f64,
}

impl Default for Dynamics {
    fn default() -> Self {
        Self { timestep: 0.002, friction: 1.0 }
    }
}
