//! The ladder's parameter, which names two columns.

/// What differs from rung to rung. It multiplies its conjugate in the exponent, as β does the energy.
#[derive(Clone, Copy, PartialEq)]
pub struct Parameter {
    pub name: &'static str,
    pub conjugate: &'static str,
    /// The highest is 10⁶.
    pub lowest: f64,
}

impl Parameter {
    pub const BETA: Self = Self { name: "beta", conjugate: "energy", lowest: 1e-6 };
    /// At 0, a posterior that is tempered in its likelihood is the prior.
    pub const BETA_FROM_ZERO: Self = Self { lowest: 0.0, ..Self::BETA };
    /// A ladder that heats only a part of the energy keeps the name `energy` for the whole.
    pub const HEATED: Self = Self { conjugate: "heated_energy", ..Self::BETA };
    pub const FIELD: Self = Self { name: "field", conjugate: "conjugate", lowest: -1e6 };
}
