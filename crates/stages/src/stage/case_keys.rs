//! The values of the keys that make cases: `kernel`, `delta`, `flip` and `rungs`.

use std::borrow::Cow;

use ladderlift_tempering::kernels::{Delta, Family, Flip};
use ladderlift_tempering::{Reach, Swaps};
use ladderlift_userdata::{limits, unknown};
use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::{Deserialize, Serialize, Serializer};

use crate::yaml::{Count, List};

/// A kernel of simulated tempering, or a rule of exchange.
#[derive(Clone, Copy, Deserialize)]
#[serde(try_from = "String")]
pub enum KernelName {
    Simulated(&'static Family),
    Parallel(Swaps),
}

impl KernelName {
    fn all() -> impl Iterator<Item = Self> {
        Family::all()
            .iter()
            .map(Self::Simulated)
            .chain(Swaps::all().iter().copied().map(Self::Parallel))
    }

    /// All kernels of simulated tempering but `fixed`.
    pub(crate) fn all_that_move() -> List<Self> {
        Family::all()
            .iter()
            .filter(|family| family.name() != "fixed")
            .map(Self::Simulated)
            .collect()
    }

    /// The kernel that the manual advises.
    pub fn advised() -> Self {
        Self::Simulated(Family::advised())
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Simulated(family) => family.name(),
            Self::Parallel(swaps) => swaps.name(),
        }
    }

    pub fn is_lifted(self) -> bool {
        matches!(self, Self::Simulated(family) if family.is_lifted())
    }

    pub fn reach(self) -> Reach {
        if let Self::Simulated(family) = self { family.reach() } else { Reach::Neighbours }
    }
}

impl TryFrom<String> for KernelName {
    type Error = String;

    fn try_from(name: String) -> Result<Self, String> {
        let known =
            Family::named(&name).map(Self::Simulated).or(Swaps::named(&name).map(Self::Parallel));
        known.ok_or_else(|| unknown("kernel", &name, Self::all().map(Self::name)))
    }
}

impl Serialize for KernelName {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.name())
    }
}

impl JsonSchema for KernelName {
    fn schema_name() -> Cow<'static, str> {
        "kernel".into()
    }

    fn json_schema(_: &mut SchemaGenerator) -> Schema {
        let names = Self::all().flat_map(|own| [own.name().to_owned(), own.name().to_uppercase()]);
        json_schema!({"enum": names.collect::<Vec<_>>()})
    }
}

/// δ, from 0 to 1.
#[derive(Clone, Copy, Deserialize, Serialize, JsonSchema)]
#[serde(try_from = "f64")]
#[schemars(extend("minimum" = 0, "maximum" = 1))]
pub struct Deviation(pub f64);

impl TryFrom<f64> for Deviation {
    type Error = String;

    fn try_from(delta: f64) -> Result<Self, String> {
        Delta::new(delta)
            .map(|delta| Self(delta.get()))
            .ok_or_else(|| format!("δ must lie in [0, 1], not {delta}"))
    }
}

/// How a lifted kernel changes its direction.
#[derive(Clone, Copy, Deserialize, Serialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum FlipName {
    /// The rule of Turitsyn, Chertkov and Vucelja, which flips as seldom as possible.
    Tcv,
    /// The rule SH1 of Sakai and Hukushima, which flips more often.
    Sh1,
}

impl FlipName {
    pub(crate) fn unless_usual(self) -> Option<Flip> {
        matches!(self, Self::Sh1).then_some(Flip::Sh1)
    }
}

pub type Sizes = List<Count<2, { limits::RUNGS }>>;

pub fn fully_lifted() -> List<Deviation> {
    List::of(Deviation(1.0))
}
