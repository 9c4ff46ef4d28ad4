//! A run made ready for reweighting: its blocks, its weights, and which of its columns have mixed.

use std::borrow::Cow;

use ladderlift_autocorrelation::{Circular, Period, Wording, integrated_time};

use super::residuals::WithinRungs;
use crate::run::{Blocking, Tempered, typical_length};

/// A rung's own mean hides nothing slow if its rows span so many τ.
const TAUS_A_RUNG: f64 = 50.0;
/// Nor does it if the chains hold so many independent places on the ladder.
const CROSSINGS: f64 = 25.0;

/// A column to average, or to take a profile along.
#[derive(Clone)]
pub struct Quantity<'a> {
    pub name: String,
    pub values: &'a [f64],
    pub period: Option<Period>,
    /// The run's unit of energy in the column's, should the column be an energy.
    pub energy_unit: f64,
    /// What is known against it beforehand.
    pub doubt: Option<String>,
}

impl<'a> Quantity<'a> {
    pub fn new(name: impl Into<String>, values: &'a [f64]) -> Self {
        Self { name: name.into(), values, period: None, energy_unit: 1.0, doubt: None }
    }
}

/// The blocks of a run, fitted to the slowest of its columns that has mixed.
pub struct Blocks<'a> {
    pub blocking: Blocking,
    pub of_rows: Vec<u32>,
    /// τ of the slowest column that has mixed.
    pub(super) tau: f64,
    /// Why the energy has not mixed, which casts doubt on every result.
    pub(super) doubt: Option<String>,
    /// The energies without any bias,
    pub(super) energies: Cow<'a, [f64]>,
    /// and what each row then counts.
    pub(super) weights: Option<Vec<f64>>,
    pub(super) energy_tau: f64,
    /// Each has a doubt if it has not mixed.
    pub(super) quantities: Vec<Quantity<'a>>,
}

impl<'a> Tempered<'a> {
    /// The blocks for the energy, which has this name, and for the `quantities`.
    pub fn blocks(
        &self,
        energy: &str,
        mut quantities: Vec<Quantity<'a>>,
        wording: Wording<'_>,
    ) -> Blocks<'a> {
        let energies = self.bias.map_or(Cow::Borrowed(self.energies), |bias| {
            self.energies.iter().zip(bias).map(|(energy, bias)| energy - bias).collect()
        });
        let of_quantity = |Quantity { name, values, period, .. }: &Quantity<'_>| {
            let chains = Vec::from_iter(self.chains.iter().map(|chain| &values[chain.clone()]));
            let turned = period.map(|period| Circular::new(period, &chains).slowest().concat());
            self.within_rungs(name, turned.as_deref().unwrap_or(values), wording)
        };
        let mut all = vec![self.within_rungs(energy, &energies, wording)];
        all.extend(quantities.iter().map(of_quantity));

        let slowest = |of: fn(&WithinRungs) -> f64| {
            all[1..].iter().filter(|own| own.doubt.is_none()).map(of).fold(of(&all[0]), f64::max)
        };
        let blocking =
            Blocking::fitted(&self.rungs, &self.chains, self.replicas, slowest(|own| own.longest));
        let (tau, uncrossed) = (slowest(|own| own.tau), self.rows_on_an_uncrossed_rung(&all));
        let mut doubts = all.iter().map(|own| {
            let unmixed = |other: &&WithinRungs| {
                other.doubt.is_some() && own.variable.follows(&other.variable)
            };
            let cause = if let Some(doubt) = &own.doubt {
                doubt.clone()
            } else if blocking.is_too_fine(typical_length(&self.chains), own.tau) {
                format!("the chains are short against τ = {:.0} rows; run longer", own.tau)
            } else if uncrossed.is_some_and(|rows| rows < TAUS_A_RUNG * own.tau) {
                "the chains have not crossed the ladder; run longer, or take fewer rungs".into()
            } else {
                let name = &all.iter().find(unmixed)?.variable.name;
                format!("it depends on `{name}`, which has not mixed; run longer")
            };
            Some(format!("the errors are unreliable, by `{}`: {cause}", own.variable.name))
        });
        let doubt = doubts.next().flatten();
        for (quantity, found) in quantities.iter_mut().zip(doubts) {
            quantity.doubt = quantity.doubt.take().or(found);
        }
        let (of_rows, weights) = (blocking.of_rows(&self.chains), self.unbiasing_weights());
        Blocks {
            blocking,
            of_rows,
            tau,
            doubt,
            energies,
            weights,
            energy_tau: all[0].tau,
            quantities,
        }
    }

    /// The rows of the usual rung, if they are few and the chains move slowly over the ladder.
    ///
    /// A rung's rows then lie close in time, and its own mean takes up whatever is slow.
    fn rows_on_an_uncrossed_rung(&self, all: &[WithinRungs]) -> Option<f64> {
        let mut counts = vec![0.0; self.betas.len()];
        self.rungs.iter().for_each(|&rung| counts[rung as usize] += 1.0);
        let rows = counts.iter().map(|count| count * count).sum::<f64>() / self.rungs.len() as f64;
        if self.is_plain() || all.iter().all(|own| rows >= TAUS_A_RUNG * own.tau) {
            return None;
        }
        let rungs = Vec::from_iter(self.rungs.iter().map(|&rung| f64::from(rung)));
        let chains = Vec::from_iter(self.chains.iter().map(|chain| &rungs[chain.clone()]));
        ((rungs.len() as f64) < CROSSINGS * integrated_time(&chains).ok()?.tau).then_some(rows)
    }

    /// A row under the bias V counts exp(βV) on its own rung, so each rung may have another bias.
    ///
    /// A rung's weights are scaled to sum to its effective rows, (Σw)²/Σw².
    fn unbiasing_weights(&self) -> Option<Vec<f64>> {
        let rows = || self.rungs.iter().map(|&rung| rung as usize);
        let logs = rows().zip(self.bias?).map(|(rung, bias)| self.betas[rung] * bias);
        let mut weights = Vec::from_iter(logs);
        let mut sums = vec![(f64::MIN, 0.0, 0.0); self.betas.len()];
        rows().zip(&weights).for_each(|(rung, log)| sums[rung].0 = log.max(sums[rung].0));
        for (rung, weight) in rows().zip(&mut weights) {
            let (largest, sum, squares) = &mut sums[rung];
            *weight = libm::exp(*weight - *largest);
            (*sum, *squares) = (*sum + *weight, *squares + *weight * *weight);
        }
        rows().zip(&mut weights).for_each(|(rung, weight)| *weight *= sums[rung].1 / sums[rung].2);
        Some(weights)
    }
}

impl Blocks<'_> {
    #[inline]
    pub(super) fn weight(&self, row: usize) -> f64 {
        self.weights.as_ref().map_or(1.0, |weights| weights[row])
    }
}
