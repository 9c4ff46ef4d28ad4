//! The density of states from the mean energy at a few temperatures, which need not overlap.

use nalgebra::{DMatrix, DVector};

const HIGHEST_DEGREE: usize = 5;
/// The levels lie so many to a standard deviation of the energy,
const LEVELS_A_DEVIATION: f64 = 8.0;
/// and reach so many deviations beyond the ends.
const MARGIN: f64 = 8.0;
const MOST_LEVELS: usize = 50_000;

/// What a run at one temperature shows of the energy.
#[derive(Clone, Copy)]
pub struct Moments {
    pub beta: f64,
    pub mean: f64,
    pub variance: f64,
    /// The number of independent samples.
    pub samples: f64,
}

/// The mean energy as a polynomial in kT = 1/β. Its slope is the heat capacity, β²·Var U.
pub struct CaloricCurve {
    /// The lowest and the highest kT. Beyond them the heat capacity stays as it is.
    ends: [f64; 2],
    coefficients: DVector<f64>,
    /// How many errors each run's mean and variance lie from the curve.
    pub(crate) residuals: Vec<[f64; 2]>,
}

impl CaloricCurve {
    /// The rising curve that Akaike's criterion prefers. The `runs` are by rising β.
    pub fn fit(runs: &[Moments]) -> Option<Self> {
        let curves =
            (1..=HIGHEST_DEGREE.min(runs.len())).filter_map(|degree| Self::of_degree(runs, degree));
        let score = |curve: &Self| {
            let squares: f64 = curve.residuals.iter().flatten().map(|own| own * own).sum();
            squares + 2.0 * curve.coefficients.len() as f64
        };
        curves.min_by(|a, b| score(a).total_cmp(&score(b)))
    }

    pub(crate) fn degree(&self) -> usize {
        self.coefficients.len() - 1
    }

    pub(crate) fn of_degree(runs: &[Moments], degree: usize) -> Option<Self> {
        let ends = [runs.last()?.beta, runs.first()?.beta].map(f64::recip);
        let mut curve =
            Self { ends, coefficients: DVector::zeros(degree + 1), residuals: Vec::new() };
        let mut rows = DMatrix::zeros(2 * runs.len(), degree + 1);
        let mut observed = DVector::zeros(2 * runs.len());
        for (index, run) in runs.iter().enumerate() {
            let capacity = run.beta.powi(2) * run.variance;
            let errors =
                [run.variance.sqrt(), capacity * 2f64.sqrt()].map(|own| own / run.samples.sqrt());
            for (kind, terms) in curve.terms(run.beta.recip()).into_iter().enumerate() {
                rows.set_row(2 * index + kind, &(terms.transpose() / errors[kind]));
                observed[2 * index + kind] = [run.mean, capacity][kind] / errors[kind];
            }
        }
        curve.coefficients = rows.tr_mul(&rows).cholesky()?.solve(&rows.tr_mul(&observed));
        let residuals = observed - rows * &curve.coefficients;
        curve.residuals = residuals.as_slice().chunks(2).map(|pair| [pair[0], pair[1]]).collect();
        let along = |step: u8| ends[0] + (ends[1] - ends[0]) * f64::from(step) / 64.0;
        let rises = (0..=64).all(|step| curve.at(along(step))[1] > 0.0);
        (ends[0] > 0.0 && ends[1].is_finite() && rises).then_some(curve)
    }

    /// Each coefficient's part of the mean energy, and of the heat capacity.
    fn terms(&self, kt: f64) -> [DVector<f64>; 2] {
        let half = 0.5 * (self.ends[1] - self.ends[0]);
        let (x, count) = ((kt - self.ends[0]) / half - 1.0, self.coefficients.len());
        let slope = |power: usize| power as f64 * x.powi(power.max(1) as i32 - 1) / half;
        [
            DVector::from_fn(count, |power, _| x.powi(power as i32)),
            DVector::from_fn(count, |power, _| slope(power)),
        ]
    }

    /// The mean energy and the heat capacity.
    fn at(&self, kt: f64) -> [f64; 2] {
        let inside = kt.max(self.ends[0]).min(self.ends[1]);
        let [mean, capacity] = self.terms(inside).map(|terms| terms.dot(&self.coefficients));
        [mean + capacity * (kt - inside), capacity]
    }

    /// Rising energies, each with the logarithm of its number of states, for a system `size` times
    /// as large. There are none if it is too large.
    ///
    /// Levels lie evenly in units of σ, so each one's count is e^S, where dS = dU/kT.
    pub fn levels(&self, size: f64) -> Option<Vec<(f64, f64)>> {
        let at = |kt: f64| self.at(kt).map(|value| size * value);
        let deviations = |count: f64, kt: f64| libm::exp(count / at(kt)[1].max(1.0).sqrt());
        let mut kt = self.ends[0] * deviations(-MARGIN, self.ends[0]);
        let last = self.ends[1] * deviations(MARGIN, self.ends[1]);
        let mut levels = vec![(at(kt)[0], 0.0)];
        while kt < last && levels.len() < MOST_LEVELS {
            let next = kt * deviations(1.0 / LEVELS_A_DEVIATION, kt);
            let ((energy, entropy), higher) = (levels[levels.len() - 1], at(next)[0]);
            levels.push((higher, entropy + (higher - energy) * libm::log(next / kt) / (next - kt)));
            kt = next;
        }
        (kt >= last).then_some(levels)
    }
}
