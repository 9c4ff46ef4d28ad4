//! What is known of a stage's results before anything runs.

use std::collections::BTreeMap;
use std::sync::Arc;

use ladderlift_tempering::kernels::Flip;

use super::Cost;
use crate::case::CaseId;
use crate::data::{Blocking, Doubts};
use crate::input::{Node, Problem, unknown};
use crate::systems::System;

#[derive(Clone)]
pub(crate) struct Lineage {
    pub(crate) system: Arc<dyn System>,
    /// β of each rung, by the number of rungs.
    pub(crate) ladders: Arc<BTreeMap<usize, Vec<f64>>>,
    /// Empty before sampling.
    pub(crate) cases: Vec<CaseId>,
    /// Of the lifted kernels, unless it is the usual one.
    pub(crate) flip: Option<Flip>,
    pub(crate) run: RunLength,
    /// What the stage's tables hold.
    pub(crate) observables: Vec<String>,
    /// None, unless the samples were imported.
    pub(crate) doubts: Arc<Doubts>,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct RunLength {
    pub(crate) steps: u64,
    pub(crate) iterations: u64,
    pub(crate) chains: usize,
    pub(crate) record_every: u64,
    /// Whether there are measurements between the rows.
    pub(crate) tallied: bool,
    pub(crate) trajectory_every: Option<u64>,
    /// For a user's own chains, which may be shorter than `iterations`.
    pub(crate) imported: Option<Blocking>,
}

impl RunLength {
    /// The rows of one chain.
    pub(crate) fn rows(&self) -> u64 {
        self.iterations / self.record_every.max(1)
    }
}

impl Lineage {
    /// This lineage with only the observables that `key` names, or all if it names none.
    pub(crate) fn narrowed(&self, settings: &Node, key: &str) -> Result<Self, Problem> {
        let mut observables: Vec<String> = Vec::new();
        for item in settings.get(key).map_or(&[][..], Node::items) {
            let name = item.text()?;
            // American spelling is taken too.
            let spelt = name.to_lowercase().replace("magnetization", "magnetisation");
            let problem = match self
                .observables
                .iter()
                .find(|known| *known == name || known.to_lowercase() == spelt)
            {
                Some(known) if observables.contains(known) => format!("`{name}` is repeated"),
                Some(known) => {
                    observables.push(known.clone());
                    continue;
                }
                None => unknown("observable", name, &self.observables),
            };
            return Err(item.problem(problem).under(key));
        }
        Ok(if observables.is_empty() { self.clone() } else { Self { observables, ..self.clone() } })
    }

    /// Fails at `key` unless these predictions are for the model and the ladders of a `run`.
    pub(crate) fn check_predicts(
        &self,
        run: &Self,
        settings: &Node,
        key: &str,
    ) -> Result<(), Problem> {
        let close = |a: &f64, b: &f64| (a - b).abs() <= 1e-9 * a.abs();
        let alike = |(rungs, own): (&usize, &Vec<f64>)| {
            run.ladders
                .get(rungs)
                .is_none_or(|other| own.iter().zip(other).all(|(a, b)| close(a, b)))
        };
        if self.flip != run.flip {
            return Err(settings.fault(key, "the predictions are for another `flip`"));
        }
        if self.system.settings() == run.system.settings() && self.ladders.iter().all(alike) {
            Ok(())
        } else {
            Err(settings.fault(key, "the predictions are for another model or other rungs"))
        }
    }

    /// With the flip, if it is not the usual one.
    pub(crate) fn run_length(&self) -> String {
        self.bare_run_length() + self.flip.map_or("", |_| ", with the flip SH1")
    }

    /// "16 chains × 1,000 iterations of 100 steps".
    pub(crate) fn bare_run_length(&self) -> String {
        fn grouped(count: u64) -> String {
            if count < 1000 {
                count.to_string()
            } else {
                format!("{},{:03}", grouped(count / 1000), count % 1000)
            }
        }
        let counted = |count: u64, unit: &str| {
            format!("{} {unit}{}", grouped(count), if count == 1 { "" } else { "s" })
        };
        let RunLength { chains, iterations, steps, imported, .. } = self.run;
        if imported.is_some() {
            let most = if chains > 1 { "up to " } else { "" };
            return format!(
                "{} × {most}{}",
                counted(chains as u64, "chain"),
                counted(iterations, "imported row")
            );
        }
        let (chains, iterations) =
            (counted(chains as u64, "chain"), counted(iterations, "iteration"));
        format!("{chains} × {iterations} of {}", counted(steps, self.system.step_name()))
    }

    /// The cost of reading so many columns of every sample.
    pub(crate) fn cost_of_reading(&self, columns: usize) -> Cost {
        let rows = self.cases.len() as f64 * self.run.chains as f64 * self.run.rows() as f64;
        Cost { core_seconds: 6e-8 * rows * columns as f64, bytes: 0.0 }
    }
}
