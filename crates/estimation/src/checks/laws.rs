//! How a column reweights: like a position, like a kinetic or total energy, or not at all.
//!
//! Velocities keep the temperature at which they were drawn, and their squares are proportional to
//! it. So a column A = P + K, of a potential part P and a kinetic part K, is P + K·T/T_rung at the
//! temperature T. It is such a column if (A − P)/T_rung, unlike A, does not depend on the rung.

use super::blocks::{Blocks, Quantity};
use super::rung_test::RungTest;
use crate::tempered::Tempered;

/// A column depends on the rung if that shows at so many standard errors,
const DEPENDS: f64 = 4.5;
/// and a kinetic part is tried from so many on.
const MAY_DEPEND: f64 = 3.0;
/// A kinetic part explains a column if it leaves so many standard errors,
const EXPLAINED: f64 = 3.5;
/// or this share of the dependence, as the errors of a time step may. That rest widens the errors.
const LEFT_OVER: f64 = 0.05;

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

    /// Those of a kinetic energy, and of a total energy with or without pV and the bias.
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
    /// The errors are so many times as `wide`.
    Kinetic {
        potential: Potential,
        wide: f64,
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
        let kinetic = |potential: Potential| {
            let over_temperature = |row: usize| {
                let (part, beta) = (
                    values[row] - potential.of(run, blocks, row),
                    run.betas[run.rungs[row] as usize],
                );
                (part >= 0.0 && beta > 0.0).then_some(part * beta)
            };
            let scaled = (0..values.len()).map(over_temperature).collect::<Option<Vec<f64>>>()?;
            let (of_mean, of_spread) = of_mean_and_spread(&scaled);
            Some((potential, of_mean.max(of_spread)))
        };
        let tried = Potential::all(run, quantity.energy_unit)
            .into_iter()
            .filter(|_| deviation > MAY_DEPEND);
        match tried.filter_map(kinetic).min_by(|a, b| a.1.total_cmp(&b.1)) {
            Some((potential, left)) if left < EXPLAINED.min(deviation) => {
                Self::Kinetic { potential, wide: 1.0 }
            }
            Some((potential, left)) if left < LEFT_OVER * deviation => {
                Self::Kinetic { potential, wide: left }
            }
            _ if of_mean > DEPENDS => Self::Unknown(of_mean),
            _ if of_spread > DEPENDS => Self::MeanAlone,
            _ => Self::Position,
        }
    }
}
