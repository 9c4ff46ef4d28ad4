//! τ of each kernel and ladder size, from a user's pilot run.

use std::collections::BTreeSet;

use ladderlift_estimation::{Checked, EvenIn, Ladders, Predictor};
use ladderlift_input::{InputError, Problem};
use ladderlift_prediction::Dynamics;
use ladderlift_records::{ByCase, CaseId, IdealTimes, Naming, Parameter, Swept};
use ladderlift_store::Record;
use ladderlift_tempering::kernels::{Delta, Family};
use rayon::prelude::*;

use crate::answer::Answer;
use crate::data_file::DataFile;
use crate::run::Run;

/// The shortest ladder whose τ is within this factor of the best is recommended.
const NEARLY_BEST: f64 = 1.1;

impl DataFile {
    /// The table `predictions` of the ideal limit, and `recommendation`, which is one of its rows.
    ///
    /// With no `rungs`, they are the pilot's number, its half and its double. With no `kernels`, all that move.
    pub fn predict(
        &self,
        rungs: &[usize],
        kernels: &[&'static Family],
        delta: Delta,
    ) -> Result<Answer, InputError> {
        self.answer(|rows| {
            let run = Run::new(self, rows)?;
            let own = run.samples.betas.len();
            let sizes: BTreeSet<usize> = match rungs {
                [] => [(own / 2).max(2), own, (2 * own).min(own.max(512))].into(),
                _ => rungs.iter().copied().collect(),
            };
            if own < 2 {
                return Err(Problem::new(
                    "a pilot needs at least two rungs, whose range the ladders then span",
                ));
            }
            if let Some(size) = sizes.iter().find(|size| !(2..=Dynamics::MOST_RUNGS).contains(size))
            {
                return Err(Problem::new(format!(
                    "a ladder has from 2 to {} rungs, not {size}",
                    Dynamics::MOST_RUNGS
                )));
            }
            let chosen = |family: &&Family| {
                family.name() != "fixed"
                    && (kernels.is_empty() || kernels.iter().any(|own| own.name() == family.name()))
            };
            predict(&run, &sizes, &Vec::from_iter(Family::all().iter().filter(chosen)), delta)
        })
    }
}

fn predict(
    run: &Run<'_>,
    sizes: &BTreeSet<usize>,
    kernels: &[&Family],
    delta: Delta,
) -> Result<Answer, Problem> {
    let (blocks, betas) = (run.blocks(&[]), &run.samples.betas);
    let Checked { failure, warnings, .. } =
        Checked::new(&run.samples, &blocks).map_err(Problem::new)?;
    if failure.is_some() {
        return Ok(Answer { warnings, failure, ..Answer::default() });
    }
    let mut density = run.samples.density(&blocks).map_err(Problem::new)?;
    density.doubts.splice(..0, warnings);

    let even_in = EvenIn::guess(betas, run.samples.boltzmann.is_some());
    let (mut predictions, mut warnings) = (ByCase::default(), density.doubts.clone());
    for &rungs in sizes {
        let ladders = Ladders::new(rungs, &density, |rungs| even_in.respaced(betas, rungs));
        let predictor = Predictor::ideal(&density, &ladders).map_err(Problem::new)?;
        let solve = |family: &&Family| {
            let case = CaseId::new(
                family.name(),
                if family.is_lifted() { delta.get() } else { 0.0 },
                rungs,
            );
            let times = predictor.times(&|dynamics, _| dynamics.times(&*case.kernel(None)));
            (case, times)
        };
        for (case, times) in kernels.par_iter().map(solve).collect::<Vec<_>>() {
            warnings.extend(times.beta.doubt.iter().map(|doubt| format!("{case}: {doubt}")));
            predictions.push(&case, IdealTimes::from(&times));
        }
    }
    let best = recommended(&predictions).map(|(case, row)| (case.clone(), vec![row.clone()]));
    let naming = Naming { swept: &Swept::default(), parameter: Parameter::BETA };
    let table = |rows: ByCase<IdealTimes>| rows.table(naming).map_err(Problem::new);
    let tables = vec![
        (IdealTimes::TABLE, table(predictions)?),
        ("recommendation", table(ByCase(Vec::from_iter(best)))?),
    ];
    Ok(Answer { tables, warnings, ..Answer::default() })
}

/// The best of the reliable predictions, or of all if none is. Fewer rungs mean fewer weights to learn.
fn recommended(predictions: &ByCase<IdealTimes>) -> Option<(&CaseId, &IdealTimes)> {
    let any_reliable = predictions.iter().any(|(_, row)| row.reliable);
    let rows = predictions
        .iter()
        .filter(|(_, row)| row.reliable == any_reliable && row.tau_beta.is_finite());
    let best = rows.clone().map(|(_, row)| row.tau_beta).reduce(f64::min)?;
    let near = rows.filter(|(_, row)| row.tau_beta <= best.max(NEARLY_BEST * best));
    near.min_by(|(a, own), (b, other)| {
        a.rungs.cmp(&b.rungs).then(own.tau_beta.total_cmp(&other.tau_beta))
    })
}
