//! What a verdict rests on.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Evidence {
    /// A run of the system that the claim is about.
    Run,
    /// A model of that system, fitted to pilot runs of it.
    Model,
    None,
}

impl Evidence {
    pub(crate) const ALL: [Self; 3] = [Self::Run, Self::Model, Self::None];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Run => "run",
            Self::Model => "calibrated model",
            Self::None => "none",
        }
    }
}
