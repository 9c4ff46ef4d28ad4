//! The value of `ladder:`.

use std::collections::BTreeMap;

use ladderlift_tempering::Ladder;
use schemars::JsonSchema;
use serde::Deserialize;

use super::selection::Sizes;
use super::temperature::Unit;
use crate::input::{List, Node, Problem, limits};
use crate::stage::Lineage;
use crate::systems::System;

/// The rungs: two ends and a count, or every value.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(super) struct LadderSettings {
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
}

impl LadderSettings {
    /// Each ladder's β, rising, by its number of rungs.
    pub(super) fn resolve(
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
            (None, _) => vec![values],
            (Some(rungs), _)
                if rungs.iter().map(|rungs| rungs.0).sum::<u64>() > 16 * limits::RUNGS =>
            {
                return Err(node.fault(
                    "rungs",
                    format!("all ladders together pass the limit of {} rungs", 16 * limits::RUNGS),
                ));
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
                    super::figure::symbol(system.parameter().name),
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

/// The lineage's ladder of so many `rungs`, or else one spaced like its longest.
pub(super) fn respaced(lineage: &Lineage, rungs: usize) -> Vec<f64> {
    if let Some(own) = lineage.ladders.get(&rungs) {
        return own.clone();
    }
    let betas = lineage.ladders.values().next_back().expect("there is a ladder");
    let last = betas.len() - 1;
    // A molecule's ladder is even in T, unless it is seen to be even in β.
    let unevenness = (last as f64 * (betas[1] - betas[0]) / (betas[last] - betas[0]) - 1.0).abs();
    let in_kelvin = lineage.system.boltzmann().is_some() && (last == 1 || unevenness > 1e-6);
    let scale = |value: f64| if in_kelvin { value.recip() } else { value };
    let at = |place: f64| {
        let below = (place as usize).min(last - 1);
        let share = place - below as f64;
        scale(scale(betas[below]) * (1.0 - share) + scale(betas[below + 1]) * share)
    };
    let mut respaced: Vec<f64> =
        Ladder::evenly_spaced(0.0, last as f64, rungs).into_iter().map(at).collect();
    (respaced[0], respaced[rungs - 1]) = (betas[0], betas[last]);
    respaced
}
