//! What `averages` and `profile` share: one solution of the WHAM equations for each case.

use std::sync::PoisonError;

use ladderlift_reweighting::{Doubt, Ensemble, Histogram, Wham};
use ladderlift_stage::symbol;
use ladderlift_store::Failure;

use crate::case_samples::Samples;
use crate::per_case::Findings;

/// A case's solution, and whether there is no doubt about it.
pub(crate) struct Reweighting {
    pub(crate) wham: Wham,
    pub(crate) sound: bool,
    parameter: &'static str,
}

/// What a histogram was filled from.
#[derive(Debug)]
pub(crate) enum Source {
    Rows,
    Tallies,
}

impl Reweighting {
    /// Solves a `histogram` of the `samples`, and warns of doubts about it or about `observables`.
    ///
    /// If another stage of this run has solved for the same samples, its free energies are taken.
    pub(crate) fn new(
        (histogram, source): (Histogram, Source),
        samples: &Samples<'_>,
        observables: &[&str],
        findings: &mut Findings<'_>,
    ) -> Result<Self, Failure> {
        let solved = || samples.work.solved.lock().unwrap_or_else(PoisonError::into_inner);
        let key = format!("{} {source:?} {}", samples.stored.manifest.key, samples.case.label());
        let known = solved().get(&key).cloned();
        let wham = histogram
            .solve_from(known.as_ref())
            .map_err(|error| Failure::other(format!("{}: {error}", samples.case)))?;
        solved().extend(wham.solution().map(|solution| (key, solution.clone())));

        // The import has named its gap already, as a doubt about the energy.
        let named = |doubt: &Doubt| {
            matches!(doubt, Doubt::NoOverlap { .. }) && samples.lineage.doubts.tied_to.is_some()
        };
        let mut doubts = Vec::from_iter(
            wham.doubts().iter().filter(|doubt| !named(doubt)).map(ToString::to_string),
        );
        for observable in observables {
            doubts.extend(samples.doubt(observable)?);
        }
        doubts.iter().for_each(|doubt| findings.warn(doubt));
        if samples.run.chains == 1 {
            findings.warn(
                "a single chain's errors cannot show a state that it never reached; add chains",
            );
        }
        Ok(Self { wham, sound: doubts.is_empty(), parameter: samples.system.parameter().name })
    }

    /// The ensemble at `beta`, and whether it is reliable.
    pub(crate) fn at(&self, beta: f64, findings: &mut Findings<'_>) -> (Ensemble<'_>, bool) {
        let ensemble = self.wham.at(beta);
        let doubt = ensemble.doubt().inspect(|doubt| {
            findings.warn(format!("at {} = {beta}: {doubt}", symbol(self.parameter)))
        });
        (ensemble, self.sound && doubt.is_none())
    }
}
