//! What a log says of the conditions under which its rows were sampled.

/// The target of a barostat.
#[derive(Clone, Debug, PartialEq)]
pub enum Barostat {
    Pascal(f64),
    /// In the energy's unit over the volume's.
    Reduced(f64),
    /// There is one, and the file does not give its pressure.
    Unknown,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Stated {
    /// The thermostat's temperature: in kelvin, or in the unit of a reduced energy.
    pub thermostat: Option<f64>,
    /// The same for each value of a column `state`.
    pub ladder: Vec<f64>,
    /// Whether the file follows one replica through the temperatures, and does not say which it had when.
    pub swaps: bool,
    pub barostat: Option<Barostat>,
    /// The number by which energies "per atom" were divided.
    pub atoms: Option<f64>,
    /// Why the rows cannot be reweighted in temperature, if they cannot.
    pub obstacle: Option<String>,
}
