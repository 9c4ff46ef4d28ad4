//! The density of states from each rung's mean and variance, for runs that need not overlap.

use ladderlift_memory::{CaloricCurve, Moments};

use crate::checks::{Wording, all_stay};
use crate::density::{Density, JACKKNIFE_GROUPS};
use crate::tempered::Tempered;

/// A rung's mean or variance may lie so many errors from the curve.
const MISFIT: f64 = 5.0;
/// A rung with fewer rows is left out.
const FEWEST_ROWS: f64 = 16.0;

impl Tempered<'_> {
    /// Whether these are plain runs, each at one temperature.
    pub fn is_plain(&self) -> bool {
        all_stay(&self.rungs, &self.chains)
    }

    /// The density of a system `size` times as large, if its heat capacity is smooth in T.
    pub(crate) fn smooth_density(&self, size: f64) -> Result<Density, String> {
        let within = self.within_rungs("energy", self.energies, Wording::numbered("`discard`"));
        let (tau, doubt) = (within.tau, within.doubt);
        let all = self.moments(tau, None);
        let curve = CaloricCurve::fit(&all).filter(|_| all.len() > 1).ok_or(
            "no heat capacity fits the runs: that needs two temperatures above 0, 16 rows at each, \
             and a mean energy that rises with the temperature",
        )?;
        let levels = curve.levels(size).ok_or("the system is too large for so wide a ladder")?;
        let replicate = |group| {
            CaloricCurve::of_degree(&self.moments(tau, Some(group)), curve.degree())?.levels(size)
        };
        let replicates = Vec::from_iter((0..JACKKNIFE_GROUPS).filter_map(replicate));

        let deviations = all.iter().zip(&curve.residuals).flat_map(|(run, [mean, variance])| {
            [(mean.abs(), "mean", run.beta), (variance.abs(), "variance", run.beta)]
        });
        let worst = deviations.filter(|own| own.0 > MISFIT).max_by(|a, b| a.0.total_cmp(&b.0));
        let misfit = worst.map(|(errors, moment, beta)| {
            format!(
                "no smooth heat capacity fits the runs: the energy's {moment} at {} is {errors:.0} standard errors off; \
                 check the unit and the thermostat, and add runs if a transition lies between them",
                self.name(beta)
            )
        });
        let doubt = doubt.map(|doubt| format!("the runs' means are unreliable: {doubt}"));
        let doubts = misfit.into_iter().chain(doubt).collect();
        // The errors need a ladder whose rungs overlap.
        let rungs = (levels.len() / 8).min(256);
        Ok(Density { rungs, levels, replicates, has_gaps: false, is_smooth: true, doubts })
    }

    /// Each rung's moments, without one of the parts into which the jackknife cuts every chain.
    fn moments(&self, tau: f64, left_out: Option<usize>) -> Vec<Moments> {
        let origin = self.energies[0];
        let mut sums = vec![[0.0; 3]; self.betas.len()];
        for chain in &self.chains {
            let part = |row: usize| (row - chain.start) * JACKKNIFE_GROUPS / chain.len();
            for row in chain.clone().filter(|&row| Some(part(row)) != left_out) {
                let ([count, sum, squares], value) =
                    (&mut sums[self.rungs[row] as usize], self.energies[row] - origin);
                (*count, *sum, *squares) = (*count + 1.0, *sum + value, *squares + value * value);
            }
        }
        let moments = |(&beta, [count, sum, squares]): (&f64, [f64; 3])| {
            let (mean, samples) = (sum / count, count / tau.max(1.0));
            let variance = squares / count - mean * mean;
            (count >= FEWEST_ROWS && variance > 0.0).then_some(Moments {
                beta,
                mean: mean + origin,
                variance,
                samples,
            })
        };
        self.betas.iter().zip(sums).filter_map(moments).collect()
    }
}
