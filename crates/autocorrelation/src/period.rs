//! Quantities on a circle, such as dihedral angles.
//!
//! With θ = 2π·x/period, the mean of x is the direction μ of (⟨cos θ⟩, ⟨sin θ⟩). If that vector has
//! the length R, the error of μ is that of ⟨sin(θ − μ)⟩ over R.

use std::f64::consts::{PI, TAU};

use crate::series::slices;
use crate::time::integrated_time;

/// A mean direction exists if R is so many standard errors from zero.
const SIGNIFICANT: f64 = 3.0;
/// A step of this share of a turn has crossed the cut.
const CROSSING: f64 = 0.85;
/// One crossing suffices if it is so many times the usual step.
const ABRUPT: f64 = 8.0;

/// The values from `from` to `from + length`, whose two ends are one point.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Period {
    pub from: f64,
    pub length: f64,
}

impl Period {
    pub const RADIANS: Self = Self { from: -PI, length: TAU };

    pub fn between(from: f64, to: f64) -> Option<Self> {
        let length = to - from;
        (length > 0.0 && length.is_finite()).then_some(Self { from, length })
    }

    /// A period of this `length` that starts at 0, or is centred there if any of the `values` is negative.
    pub fn holding(length: f64, values: &[f64]) -> Option<Self> {
        let from = if values.iter().any(|&value| value < 0.0) { -0.5 * length } else { 0.0 };
        Self::between(from, from + length)
    }

    /// The turn, in radians or degrees, across whose ends these `chains` seem to jump.
    pub fn suspected(chains: &[&[f64]]) -> Option<Self> {
        let widen = |(low, high): (f64, f64), &value: &f64| (low.min(value), high.max(value));
        let (low, high) = chains.iter().copied().flatten().fold((f64::MAX, f64::MIN), widen);
        let turns = [TAU, 360.0].into_iter().filter_map(|length| Self::holding(length, &[low]));
        // The ends of a turn may be rounded outward in print.
        let mut turns = turns.filter(|turn| {
            let slack = 1e-3 * turn.length;
            low > turn.from - slack && high < turn.from + turn.length + slack
        });
        let turn = turns.find(|turn| high - low > CROSSING * turn.length)?;
        let steps = || {
            chains.iter().flat_map(|chain| chain.windows(2)).map(|pair| (pair[1] - pair[0]).abs())
        };
        let crossings = steps().filter(|&step| step > CROSSING * turn.length).count();
        let mean_step = steps().sum::<f64>() / steps().count() as f64;
        // Whole numbers count something, and two values alone are two states.
        let is_continuous = steps().any(|step| step.fract() != 0.0 && step < 0.5 * turn.length);
        let crosses = crossings > 1 || (crossings == 1 && ABRUPT * mean_step < turn.length / 3.0);
        (crosses && is_continuous).then_some(turn)
    }

    /// The sine and the cosine of a `value`'s angle.
    #[inline]
    pub fn sine_and_cosine(self, value: f64) -> (f64, f64) {
        libm::sincos(value * (TAU / self.length))
    }

    /// The mean and its error, from the averages, with their errors, of the sine, the cosine and their sum.
    pub fn mean(self, [sine, cosine, both]: [(f64, f64); 3]) -> Option<(f64, f64)> {
        let [of_sine, of_cosine, of_both] = [sine, cosine, both].map(|(_, error)| error.powi(2));
        let covariance = 0.5 * (of_both - of_sine - of_cosine);
        let (s, c) = (sine.0, cosine.0);
        let across =
            (c * c * of_sine + s * s * of_cosine - 2.0 * s * c * covariance) / (s * s + c * c);
        let along = of_sine + of_cosine - across;
        self.direction((s, c), [across, along].map(|variance| variance.max(0.0).sqrt()))
    }

    /// The mean direction and its error, unless the values spread so evenly that they have none.
    fn direction(
        self,
        (sine, cosine): (f64, f64),
        [across, along]: [f64; 2],
    ) -> Option<(f64, f64)> {
        let (resultant, unit) = (libm::hypot(sine, cosine), self.length / TAU);
        let mean =
            self.from + (libm::atan2(sine, cosine) * unit - self.from).rem_euclid(self.length);
        let is_even = resultant <= SIGNIFICANT * across.max(along);
        (!is_even).then_some((mean, across / resultant * unit))
    }
}

/// Chains of a periodic quantity, as the sines and cosines of their angles from the mean direction.
pub struct Circular {
    period: Period,
    /// The mean sine and cosine of the angles themselves.
    resultant: (f64, f64),
    sines: Vec<Vec<f64>>,
    cosines: Vec<Vec<f64>>,
}

impl Circular {
    pub fn new(period: Period, chains: &[&[f64]]) -> Self {
        let parts = chains.iter().copied().flatten().map(|&value| period.sine_and_cosine(value));
        let (sine, cosine) = parts.fold((0.0, 0.0), |sum, own| (sum.0 + own.0, sum.1 + own.1));
        let count = chains.iter().map(|chain| chain.len()).sum::<usize>() as f64;
        let centre = libm::atan2(sine, cosine) * period.length / TAU;
        let turned = |chain: &&[f64]| {
            chain.iter().map(|value| period.sine_and_cosine(value - centre)).unzip()
        };
        let (sines, cosines) = chains.iter().map(turned).unzip();
        Self { period, resultant: (sine / count, cosine / count), sines, cosines }
    }

    /// The series whose τ is the quantity's: the sines, unless the cosines are clearly slower.
    ///
    /// Those are slower where the quantity jumps between two opposite wells.
    pub fn slowest(self) -> Vec<Vec<f64>> {
        match [&self.sines, &self.cosines].map(|series| integrated_time(&slices(series))) {
            [Ok(sines), Ok(cosines)] if cosines.tau > 1.5 * sines.tau + sines.error => self.cosines,
            _ => self.sines,
        }
    }

    /// The mean and its error, unless the values have no direction.
    pub fn mean(&self) -> Option<(f64, f64)> {
        let error = |series| integrated_time(&slices(series)).map_or(0.0, |time| time.mean_error);
        self.period.direction(self.resultant, [error(&self.sines), error(&self.cosines)])
    }
}

/// What to say of a periodic quantity for which there is no mean.
pub fn without_direction(name: &str) -> String {
    format!("`{name}` spreads so evenly round its period that it has no mean")
}
