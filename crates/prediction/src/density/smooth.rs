//! The density of states from each rung's mean and variance, for runs that need not overlap.

use ladderlift_autocorrelation::Wording;
use ladderlift_reweighting::Tempered;

use crate::density::{CaloricCurve, Density, JACKKNIFE_GROUPS, Moments};

/// A rung's mean or variance may lie so many errors from the curve.
const MISFIT: f64 = 5.0;
/// A rung with fewer rows is left out.
const FEWEST_ROWS: f64 = 16.0;

impl Density {
    /// The density of a system `size` times as large, if its heat capacity is smooth in T.
    pub(crate) fn smooth(run: &Tempered<'_>, size: f64) -> Result<Self, String> {
        let within = run.within_rungs("energy", run.energies, Wording::numbered("`discard`"));
        let (tau, doubt) = (within.tau, within.doubt);
        let all = moments(run, tau, None);
        let curve = CaloricCurve::fit(&all).filter(|_| all.len() > 1).ok_or(
            "no heat capacity fits the runs: that needs two temperatures above 0, 16 rows at each, \
             and a mean energy that rises with the temperature",
        )?;
        let levels = curve.levels(size).ok_or("the system is too large for so wide a ladder")?;
        let replicate = |group| {
            CaloricCurve::of_degree(&moments(run, tau, Some(group)), curve.degree())?.levels(size)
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
                run.name(beta)
            )
        });
        let doubt = doubt.map(|doubt| format!("the runs' means are unreliable: {doubt}"));
        let doubts = misfit.into_iter().chain(doubt).collect();
        // The errors need a ladder whose rungs overlap.
        let rungs = (levels.len() / 8).min(256);
        Ok(Self { rungs, levels, replicates, has_gaps: false, is_smooth: true, doubts })
    }
}

/// Each rung's moments, without one of the parts into which the jackknife cuts every chain.
fn moments(run: &Tempered<'_>, tau: f64, left_out: Option<usize>) -> Vec<Moments> {
    let origin = run.energies[0];
    let mut sums = vec![[0.0; 3]; run.betas.len()];
    for chain in &run.chains {
        let part = |row: usize| (row - chain.start) * JACKKNIFE_GROUPS / chain.len();
        for row in chain.clone().filter(|&row| Some(part(row)) != left_out) {
            let ([count, sum, squares], value) =
                (&mut sums[run.rungs[row] as usize], run.energies[row] - origin);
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
    run.betas.iter().zip(sums).filter_map(moments).collect()
}
