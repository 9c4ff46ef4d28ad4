//! Naming kernels, and choosing cases by kernel, δ and K.

use std::borrow::Cow;

use ladderlift_tempering::kernels::{Delta, Family, Flip};
use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::{Deserialize, Serialize, Serializer};

use crate::case::CaseId;
use crate::input::{Count, List, Node, Problem, limits, unknown};

#[derive(Clone, Copy, Deserialize)]
#[serde(try_from = "String")]
pub(super) struct KernelName(pub(super) &'static Family);

impl KernelName {
    pub(super) fn all_that_move() -> List<Self> {
        Family::all().iter().filter(|family| family.name() != "fixed").map(Self).collect()
    }
}

impl TryFrom<String> for KernelName {
    type Error = String;

    fn try_from(name: String) -> Result<Self, String> {
        Family::named(&name)
            .map(Self)
            .ok_or_else(|| unknown("kernel", &name, Family::all().iter().map(Family::name)))
    }
}

impl Serialize for KernelName {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.0.name())
    }
}

impl JsonSchema for KernelName {
    fn schema_name() -> Cow<'static, str> {
        "kernel".into()
    }

    fn json_schema(_: &mut SchemaGenerator) -> Schema {
        let names = Family::all()
            .iter()
            .flat_map(|family| [family.name().to_owned(), family.name().to_uppercase()]);
        json_schema!({"enum": names.collect::<Vec<_>>()})
    }
}

/// δ, from 0 to 1.
#[derive(Clone, Copy, Deserialize, Serialize, JsonSchema)]
#[serde(try_from = "f64")]
#[schemars(extend("minimum" = 0, "maximum" = 1))]
pub(super) struct Deviation(pub(super) f64);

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
pub(super) enum FlipName {
    Tcv,
    Sh1,
}

impl FlipName {
    pub(super) fn unless_usual(self) -> Option<Flip> {
        matches!(self, Self::Sh1).then_some(Flip::Sh1)
    }
}

pub(super) type Sizes = List<Count<2, { limits::RUNGS }>>;

pub(super) fn fully_lifted() -> List<Deviation> {
    List::of(Deviation(1.0))
}

/// Every combination, where only a lifted kernel takes a δ.
pub(super) fn sweep(
    kernels: &[KernelName],
    all_deltas: &[Deviation],
    sizes: &[usize],
    node: &Node,
) -> Result<Vec<CaseId>, Problem> {
    let mut cases = Vec::new();
    for KernelName(family) in kernels.iter() {
        let deltas = if family.is_lifted() { all_deltas } else { &[Deviation(0.0)] };
        for (&Deviation(delta), &rungs) in
            deltas.iter().flat_map(|delta| sizes.iter().map(move |size| (delta, size)))
        {
            let case = CaseId { kernel: family.name(), delta, rungs };
            if cases.contains(&case) {
                return Err(node.fault("kernel", format!("the sweep repeats the case {case}")));
            }
            if cases.len() == limits::CASES {
                return Err(
                    node.problem(format!("the sweep passes the limit of {} cases", limits::CASES))
                );
            }
            cases.push(case);
        }
    }
    Ok(cases)
}

/// The cases that have one of the listed values, for each key that is given.
#[derive(Clone, Copy)]
pub(super) struct Selection<'a> {
    pub(super) kernel: Option<&'a List<KernelName>>,
    pub(super) delta: Option<&'a List<Deviation>>,
    pub(super) rungs: Option<&'a Sizes>,
}

impl Selection<'_> {
    /// Fails if any listed value selects nothing.
    pub(super) fn among(self, cases: &[CaseId], node: &Node) -> Result<Vec<CaseId>, Problem> {
        let kernels: Vec<&str> =
            self.kernel.iter().flat_map(|list| list.iter()).map(|kernel| kernel.0.name()).collect();
        let deltas: Vec<f64> =
            self.delta.iter().flat_map(|list| list.iter()).map(|delta| delta.0).collect();
        let sizes: Vec<usize> =
            self.rungs.iter().flat_map(|list| list.iter()).map(|rungs| rungs.size()).collect();
        let admits = |case: &&CaseId| {
            (kernels.is_empty() || kernels.contains(&case.kernel))
                && (deltas.is_empty() || deltas.contains(&case.delta))
                && (sizes.is_empty() || sizes.contains(&case.rungs))
        };
        let chosen: Vec<CaseId> = cases.iter().filter(admits).copied().collect();
        let missing = |key: &str, value: &dyn std::fmt::Display| {
            Err(node.fault(key, format!("no case chosen here has the value {value}")))
        };
        if let Some(kernel) =
            kernels.iter().find(|kernel| chosen.iter().all(|case| case.kernel != **kernel))
        {
            return missing("kernel", kernel);
        }
        if let Some(delta) =
            deltas.iter().find(|delta| chosen.iter().all(|case| case.delta != **delta))
        {
            return missing("delta", delta);
        }
        match sizes.iter().find(|size| chosen.iter().all(|case| case.rungs != **size)) {
            Some(size) => missing("rungs", size),
            None => Ok(chosen),
        }
    }
}
