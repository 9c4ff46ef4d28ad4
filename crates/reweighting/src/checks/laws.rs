//! How a column reweights: like a position, like a kinetic or total energy, or not at all.
//!
//! Velocities keep the temperature at which they were drawn, and their squares are proportional to
//! it. So a column A = P + K, of a potential part P and a kinetic part K, is P + K·T/T_rung at the
//! temperature T. It is such a column if (A − P)/T_rung, unlike A, does not depend on the rung.
//!
//! Velocities that are stored half a step behind are correlated with the forces, and fail that test
//! on stiff bonds. Their K still has a mean that is proportional to T, which gives the average.

use ladderlift_autocorrelation::Wording;

use super::blocks::{Blocks, Quantity};
use super::residuals::moments;
use super::rung_test::RungTest;
use crate::Estimate;
use crate::run::Tempered;

/// A column depends on the rung if that shows at so many standard errors,
const DEPENDS: f64 = 4.5;
/// and a kinetic part is tried from so many on.
const MAY_DEPEND: f64 = 3.0;
/// A kinetic part explains a column if it leaves so many standard errors.
const EXPLAINED: f64 = 3.5;
/// The rungs' own means of K/T may differ by this share, as the errors of a time step make them,
const PROPORTIONAL: f64 = 0.003;
/// and must be known to this share of the range of temperatures.
const RESOLVED: f64 = 0.15;

/// The potential part of a column, as so many times the unbiased energy, its pV and the bias.
#[derive(Clone, Copy)]
pub(super) struct Potential([f64; 3]);

impl Potential {
    #[inline]
    pub(super) fn of(self, run: &Tempered<'_>, blocks: &Blocks<'_>, row: usize) -> f64 {
        let [energy, work, bias] = self.0;
        let part = |values: Option<&[f64]>| values.map_or(0.0, |values| values[row]);
        energy * blocks.energies[row] + work * part(run.work) + bias * part(run.bias)
    }

    /// The potential parts of a kinetic energy, and of a total energy with or without pV and the bias.
    fn all(run: &Tempered<'_>, unit: f64) -> Vec<Self> {
        let mut all = vec![Self([0.0; 3])];
        for work in [0.0].into_iter().chain(run.work.map(|_| -unit)) {
            let biases = [0.0].into_iter().chain(run.bias.map(|_| unit));
            all.extend(biases.map(|bias| Self([unit, work, bias])));
        }
        all
    }
}

#[derive(Clone, Copy)]
pub(super) enum Law {
    Position,
    /// Its mean reweights but its spread does not, as for a velocity.
    MeanAlone,
    /// Each row's kinetic part scales with the temperature.
    Kinetic(Potential),
    /// The kinetic part's mean is `share`/β.
    Equipartition {
        potential: Potential,
        share: Estimate,
    },
    /// It depends on the rung, by so many standard errors, in some other way.
    Unknown(f64),
}

impl Law {
    pub(super) fn of(
        quantity: &Quantity<'_>,
        run: &Tempered<'_>,
        blocks: &Blocks<'_>,
        test: &RungTest<'_>,
    ) -> Self {
        let values = quantity.values;
        if let Some(period) = quantity.period {
            let (sines, cosines): (Vec<f64>, Vec<f64>) =
                values.iter().map(|&value| period.sine_and_cosine(value)).unzip();
            let deviation =
                test.deviation(|row| sines[row]).max(test.deviation(|row| cosines[row]));
            return if deviation > DEPENDS { Self::Unknown(deviation) } else { Self::Position };
        }
        let of_mean_and_spread = |values: &[f64]| {
            let mean = values.iter().sum::<f64>() / values.len() as f64;
            // Squares of deviations that are only rounding would pass for a spread.
            let rounding = (1e-3 * mean).powi(2);
            let of_spread = test.deviation(|row| (values[row] - mean).powi(2) + rounding);
            (test.deviation(|row| values[row]), of_spread)
        };
        let (of_mean, of_spread) = of_mean_and_spread(values);
        let deviation = of_mean.max(of_spread);
        let over_temperature = |potential: Potential| {
            let of_row = |(row, value): (usize, &f64)| {
                let (part, rung) =
                    (value - potential.of(run, blocks, row), run.rungs[row] as usize);
                (part >= 0.0 && run.betas[rung] > 0.0).then_some(part * run.betas[rung])
            };
            Some((potential, values.iter().enumerate().map(of_row).collect::<Option<Vec<f64>>>()?))
        };
        let tried = || {
            let all = Potential::all(run, quantity.energy_unit).into_iter();
            all.filter(|_| deviation > MAY_DEPEND && run.potentials.is_none())
                .filter_map(over_temperature)
        };
        let left = |(potential, scaled): (Potential, Vec<f64>)| {
            let (of_mean, of_spread) = of_mean_and_spread(&scaled);
            (potential, of_mean.max(of_spread))
        };
        let equipartition = |(potential, scaled): (Potential, Vec<f64>)| {
            Some(Self::Equipartition { potential, share: common_mean(run, &scaled)? })
        };
        match tried().map(left).min_by(|a, b| a.1.total_cmp(&b.1)) {
            Some((potential, left)) if left < EXPLAINED.min(deviation) => Self::Kinetic(potential),
            _ if of_mean > DEPENDS => {
                tried().find_map(equipartition).unwrap_or(Self::Unknown(of_mean))
            }
            _ if of_spread > DEPENDS => Self::MeanAlone,
            _ => Self::Position,
        }
    }

    pub(super) fn potential(self) -> Option<Potential> {
        match self {
            Self::Kinetic(potential) | Self::Equipartition { potential, .. } => Some(potential),
            _ => None,
        }
    }
}

/// The mean of these `values`, if it is seen to be the same in each quarter of the ladder.
fn common_mean(run: &Tempered<'_>, values: &[f64]) -> Option<Estimate> {
    let tau = run.within_rungs("", values, Wording::numbered("")).tau.max(1.0);
    let mut rungs =
        Vec::from_iter(moments(&run.rungs, |row| values[row]).into_iter().zip(&run.betas));
    rungs.retain(|((count, ..), _)| *count > 0.0);
    // The mean, its variance and the mean β of some rungs.
    let pooled = |part: &[((f64, f64, f64), &f64)]| {
        let sum = |of: fn(f64, f64, f64, f64) -> f64| -> f64 {
            part.iter().map(|&((count, mean, squares), &beta)| of(count, mean, squares, beta)).sum()
        };
        let count = sum(|count, _, _, _| count);
        let variance = tau * sum(|_, _, squares, _| squares) / (count * count);
        (
            sum(|count, mean, _, _| count * mean) / count,
            variance,
            sum(|count, _, _, beta| count * beta) / count,
        )
    };
    let (mean, variance, beta) = pooled(&rungs);
    let parts = Vec::from_iter(rungs.chunks(rungs.len().div_ceil(4)).map(pooled));
    let range = (parts[parts.len() - 1].2 - parts[0].2) / beta;
    let mut excess = 0.0f64;
    for (own, variance, _) in parts {
        let (gap, error) = ((own - mean).abs(), variance.sqrt());
        if gap > (EXPLAINED * error).max(PROPORTIONAL * mean)
            || gap + 2.0 * error > RESOLVED * range * mean
        {
            return None;
        }
        excess = excess.max(gap - 2.0 * error);
    }
    Some(Estimate { value: mean, error: variance.sqrt() + excess })
}
