//! What a log says of the conditions under which its rows were sampled.

// These are in pascal.
pub(crate) const BAR: f64 = 1e5;
pub(crate) const ATMOSPHERE: f64 = 101_325.0;

/// The target of a barostat.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Barostat {
    Pascal(f64),
    /// The pressure is in the energy's unit over the volume's.
    Reduced(f64),
    /// There is one, and the file does not give its pressure.
    Unknown,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Stated {
    /// The thermostat's temperature: in kelvin, or in the unit of a reduced energy.
    pub(crate) thermostat: Option<f64>,
    /// The temperature of each value of a column `state`.
    pub(crate) ladder: Vec<f64>,
    /// Whether the file follows one replica through the temperatures, and does not say which it had when.
    pub(crate) swaps: bool,
    pub(crate) barostat: Option<Barostat>,
    /// The number by which energies "per atom" were divided.
    pub(crate) atoms: Option<f64>,
    /// Why the rows cannot be reweighted in temperature, if they cannot.
    pub(crate) obstacle: Option<String>,
}
