//! The value of `ladder:`.

use std::collections::BTreeMap;

use ladderlift_estimation::EvenIn;
use ladderlift_input::{List, Node, Problem, limits};
use ladderlift_stage::{Sizes, System, Unit, symbol};
use ladderlift_tempering::Ladder;
use schemars::JsonSchema;
use serde::Deserialize;

/// The rungs: two ends and a count, or every value.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct LadderSettings {
    /// The two ends, for rungs evenly spaced in β. Without `rungs`: every β.
    beta: Option<List<f64>>,
    /// The two ends, for rungs evenly spaced in T. Without `rungs`: every T.
    kelvin: Option<List<f64>>,
    /// For `ising-field`: the two ends, for rungs evenly spaced in the field. Without `rungs`: every field.
    field: Option<List<f64>>,
    /// Every β.
    values: Option<List<f64>>,
    /// The number of rungs, K. A list is a sweep.
    rungs: Option<Sizes>,
    /// How the rungs lie between the two ends (linear).
    #[serde(default)]
    spacing: Spacing,
}

/// `linear` keeps the difference between neighbours, and `geometric` their ratio.
#[derive(Clone, Copy, Default, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
enum Spacing {
    #[default]
    Linear,
    Geometric,
}

impl LadderSettings {
    /// The scale on which the `longest` of the ladders is even.
    pub(crate) fn even_in(&self, longest: &[f64], system: &dyn System) -> EvenIn {
        match self.spacing {
            Spacing::Geometric => EvenIn::Logarithm,
            Spacing::Linear => EvenIn::guess(longest, system.boltzmann().is_some()),
        }
    }

    /// Each ladder's β, rising, by its number of rungs.
    pub(crate) fn resolve(
        &self,
        node: &Node,
        system: &dyn System,
    ) -> Result<BTreeMap<usize, Vec<f64>>, Problem> {
        if self.values.is_some()
            && (self.beta.is_some()
                || self.kelvin.is_some()
                || self.field.is_some()
                || self.rungs.is_some())
        {
            return Err(node.fault("values", "it lists every β, so it stands alone"));
        }
        let beta = self.values.as_deref().or(self.beta.as_deref());
        let (unit, values) =
            Unit::choose(node, [beta, self.kelvin.as_deref(), self.field.as_deref()], system)?;
        let mut values = values.to_vec();
        values.sort_by(f64::total_cmp);
        let ladders: Vec<Vec<f64>> = match (&self.rungs, &values[..]) {
            (None, _) if self.spacing == Spacing::Geometric => {
                return Err(node.fault("spacing", "it needs the two ends, and a count of `rungs`"));
            }
            (None, _) => vec![values],
            (Some(rungs), _)
                if rungs.iter().map(|rungs| rungs.0).sum::<u64>() > 16 * limits::RUNGS =>
            {
                return Err(node.fault(
                    "rungs",
                    format!("all ladders together pass the limit of {} rungs", 16 * limits::RUNGS),
                ));
            }
            (Some(rungs), &[low, _]) if self.spacing == Spacing::Geometric => {
                if low <= 0.0 {
                    return Err(node.fault("spacing", "a geometric ladder needs both ends above 0"));
                }
                rungs
                    .iter()
                    .map(|rungs| EvenIn::Logarithm.respaced(&values, rungs.size()))
                    .collect()
            }
            (Some(rungs), &[low, high]) => {
                rungs.iter().map(|rungs| Ladder::evenly_spaced(low, high, rungs.size())).collect()
            }
            (Some(_), _) => {
                return Err(node.fault(unit.key(), "with `rungs`, give the two ends: [low, high]"));
            }
        };

        let mut resolved = BTreeMap::new();
        for values in ladders {
            let mut betas: Vec<f64> = values.iter().map(|&value| unit.beta(value)).collect();
            betas.sort_by(f64::total_cmp);
            let rungs = betas.len();
            if !(2..=limits::RUNGS as usize).contains(&rungs) {
                return Err(node.problem(format!(
                    "a ladder needs at least two rungs, and at most {}",
                    limits::RUNGS
                )));
            }
            if let Some(pair) =
                betas.windows(2).find(|pair| pair[1] - pair[0] <= 1e-12 * pair[1].abs())
            {
                return Err(node.problem(format!(
                    "the rung at {} = {} is repeated",
                    symbol(system.parameter().name),
                    pair[0]
                )));
            }
            if resolved.insert(rungs, betas).is_some() {
                return Err(node.fault("rungs", format!("{rungs} is repeated")));
            }
        }
        Ok(resolved)
    }
}
