//! A model's exact answers, which show a trap that holds every chain alike.

use std::ops::Range;

use ladderlift_autocorrelation::{OFF_EXACT, TimedVariable};
use ladderlift_reweighting::{ENOUGH_CHAINS, Judged};
use ladderlift_tables::store::Failure;

use crate::analyses::case_samples::Samples;
use crate::analyses::per_case::Findings;

impl Samples<'_> {
    /// The exact mean of an `observable` over the rungs as they were visited, if the model has one.
    pub(crate) fn exact_mean(&self, observable: &str) -> Result<Option<f64>, Failure> {
        if self.run.imported.is_some() {
            return Ok(None);
        }
        let betas = self.betas();
        let exact = |rung: usize| self.system.exact(observable, betas[rung]);
        let Some(hottest) = exact(0) else { return Ok(None) };
        if exact(betas.len() - 1) == Some(hottest) {
            return Ok(Some(hottest));
        }
        // Thinned rows say little of the rungs between them, and many chains show most traps by themselves.
        if self.run.record_every > 1 || self.run.chains >= ENOUGH_CHAINS {
            return Ok(None);
        }
        let (rungs, mut visits) = (self.rungs()?, vec![0.0; betas.len()]);
        rungs.iter().for_each(|&rung| visits[rung as usize] += 1.0 / rungs.len() as f64);
        let visited = visits.iter().enumerate().filter(|own| *own.1 > 0.0);
        Ok(visited.map(|(rung, share)| Some(share * exact(rung)?)).sum())
    }

    /// What to say of an `observable` whose `values`, in these `chains`, miss its exact mean.
    pub(crate) fn trap(
        &self,
        observable: &str,
        values: &[f64],
        chains: &[Range<usize>],
    ) -> Result<Option<String>, Failure> {
        let Some(exact) = self.exact_mean(observable)? else { return Ok(None) };
        let chains = Vec::from_iter(chains.iter().map(|own| &values[own.clone()]));
        let mut variable = TimedVariable::new(observable, &chains);
        variable.hold_to(exact);
        Ok(variable
            .trapped
            .map(|cause| format!("the results are unreliable, by `{observable}`: {cause}")))
    }
}

impl Findings<'_> {
    /// Doubts all of one quantity's `results` if any misses its exact value, which is NaN where unknown.
    pub(crate) fn hold_to_exact(&mut self, name: &str, results: &mut [(Judged, f64)]) {
        let misses = |(found, exact): &&(Judged, f64)| {
            // The exact values are themselves sums or differences, good to about seven digits.
            found.reliable
                && (found.value - exact).abs()
                    > OFF_EXACT * found.error + 1e-6 * (1.0 + exact.abs())
        };
        if let Some(&(Judged { value, error, .. }, exact)) = results.iter().find(misses) {
            self.warn(format!(
                "{name} is {value:.4} ± {error:.4} for the exact {exact:.4}, so the chains have not mixed; add chains or a hotter rung"
            ));
            results.iter_mut().for_each(|(found, _)| found.reliable = false);
        }
    }
}
