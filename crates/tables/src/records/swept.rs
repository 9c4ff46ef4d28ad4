//! The values of a case beside its kernel, δ and K: the model's numbers and Γ, where they are swept.

use std::fmt;

use serde::Serialize;

use crate::records::value::Value;

/// The key and the column of Γ.
pub const STEPS: &str = "steps";
/// The key and the column of a ladder's hot end.
pub const HOTTEST: &str = "hottest";

/// One value of a sweep.
#[derive(Clone, Debug, Serialize)]
pub struct Setting {
    pub key: String,
    pub value: f64,
    /// Whether the key takes whole numbers only, as its column then does.
    #[serde(skip)]
    pub whole: bool,
}

impl PartialEq for Setting {
    fn eq(&self, other: &Self) -> bool {
        (&self.key, self.value) == (&other.key, other.value)
    }
}

impl Setting {
    pub(crate) fn cell(&self) -> Value {
        if self.whole { (self.value as i64).into() } else { self.value.into() }
    }

    /// Names files, so it is short even for 10⁻³⁰⁰.
    fn short(&self) -> String {
        format!("{:?}", self.value).trim_end_matches(".0").into()
    }
}

impl fmt::Display for Setting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} = {}", if self.key == STEPS { "Γ" } else { &self.key }, self.short())
    }
}

/// The model's numbers by the alphabet, then the hottest rung, then Γ.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct Swept(pub Vec<Setting>);

impl Swept {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn get(&self, key: &str) -> Option<f64> {
        self.0.iter().find(|own| own.key == key).map(|own| own.value)
    }

    pub fn keys(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(|own| own.key.as_str())
    }

    pub fn with(&self, setting: Setting) -> Self {
        Self([&self.0[..], &[setting]].concat())
    }

    pub fn without(&self, key: &str) -> Self {
        Self(self.0.iter().filter(|own| own.key != key).cloned().collect())
    }

    /// "-12-100", which follows a name in files and in random streams; empty if nothing is swept.
    pub fn suffix(&self) -> String {
        self.0.iter().map(|own| format!("-{}", own.short())).collect()
    }
}

/// ", side = 12, Γ = 100", to follow a name; empty if nothing is swept.
impl fmt::Display for Swept {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|own| write!(f, ", {own}"))
    }
}
