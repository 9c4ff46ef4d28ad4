//! A smooth function of β, fitted to what a pilot shows on its rungs.
//!
//! It is a straight line and three sine waves, which the prior keeps small unless the pilot shows that
//! the curve bends. The waves run straight at both ends, where a polynomial would swing most.

use std::f64::consts::FRAC_PI_2;

use ladderlift_tempering::Generator;
use nalgebra::{Matrix5, Vector5};
use rand::RngExt;
use rand_distr::StandardNormal;

/// So many other curves that fit the pilot too stand for the uncertainty.
pub(crate) const DRAWS: usize = 32;
/// The prior on the bend is one of these shares of that on the slope. Each counts by its
/// evidence over its size, so a bend must show before it is believed.
const BENDS: [f64; 4] = [0.01, 0.03, 0.1, 0.3];
const STEPS_A_DRAW: usize = 16;
/// The share of a draw that is new in each proposal.
const RENEWED: f64 = 0.4;

/// What was seen at one β, where the curve has the value η.
#[derive(Clone, Copy)]
pub(crate) enum Seen {
    /// A measurement of η itself.
    Value { value: f64, precision: f64 },
    /// So many of `total` independent samples, each with the log odds η.
    Share { own: f64, total: f64 },
    /// So many events in `trials` rows, each with the probability 1 − exp(−e^η).
    Events { count: f64, trials: f64 },
}

/// The probability that something with the rate e^η happens in one unit of time.
pub(crate) fn probability(log_rate: f64) -> f64 {
    -libm::expm1(-libm::exp(log_rate.clamp(-200.0, 3.0)))
}

impl Seen {
    /// −ln of the likelihood, its derivative in η, and Fisher's information.
    fn terms(self, eta: f64) -> [f64; 3] {
        match self {
            Self::Value { value, precision } => {
                [0.5 * precision * (eta - value).powi(2), precision * (eta - value), precision]
            }
            Self::Share { own, total } => {
                let share = 1.0 / (1.0 + libm::exp(-eta));
                let softplus = eta.max(0.0) + libm::log1p(libm::exp(-eta.abs()));
                [total * softplus - own * eta, total * share - own, total * share * (1.0 - share)]
            }
            Self::Events { count, trials } => {
                let (rate, each) = (libm::exp(eta.clamp(-200.0, 3.0)), probability(eta));
                let (mean, log_slope) = (trials * each, rate * libm::exp(-rate) / each);
                [
                    mean - count * libm::log(each),
                    (mean - count) * log_slope,
                    mean * log_slope.powi(2),
                ]
            }
        }
    }
}

/// The prior of a curve: it lies about `spread` from `centre`, and rises by as much over half the `range`.
#[derive(Clone, Copy)]
pub(crate) struct Prior {
    pub(crate) range: [f64; 2],
    pub(crate) centre: f64,
    pub(crate) spread: f64,
}

pub(crate) struct Curve {
    prior: Prior,
    /// The most probable coefficients come first, and then the draws.
    coefficients: Vec<Vector5<f64>>,
}

struct Posterior<'a> {
    prior: Prior,
    points: &'a [(f64, Seen)],
    /// The inverse of each coefficient's variance under the prior.
    stiffness: Vector5<f64>,
}

impl Prior {
    fn basis(self, beta: f64) -> Vector5<f64> {
        let x = 2.0 * (beta - self.range[0]) / (self.range[1] - self.range[0]) - 1.0;
        let wave = |order: f64| libm::sin(order * FRAC_PI_2 * (x + 1.0));
        Vector5::new(1.0, x, wave(1.0), wave(2.0), wave(3.0))
    }
}

impl Posterior<'_> {
    /// −ln of the probability, its gradient, and Fisher's estimate of its second derivatives.
    fn at(&self, coefficients: &Vector5<f64>) -> (f64, Vector5<f64>, Matrix5<f64>) {
        let mut gradient = self.stiffness.component_mul(coefficients);
        let (mut cost, mut curvature) =
            (0.5 * gradient.dot(coefficients), Matrix5::from_diagonal(&self.stiffness));
        for &(beta, seen) in self.points {
            let basis = self.prior.basis(beta);
            let [own, slope, information] = seen.terms(self.prior.centre + basis.dot(coefficients));
            cost += own;
            gradient += basis * slope;
            curvature += basis * basis.transpose() * information;
        }
        (cost, gradient, curvature)
    }

    /// The most probable coefficients, and the Cholesky factor of the curvature there.
    fn peak(&self) -> (Vector5<f64>, Matrix5<f64>) {
        let (mut best, mut root) =
            (Vector5::zeros(), Matrix5::from_diagonal(&self.stiffness.map(f64::sqrt)));
        for _ in 0..200 {
            let (cost, gradient, curvature) = self.at(&best);
            let Some(factor) = curvature.cholesky() else { break };
            let step = factor.solve(&gradient);
            root = factor.l();
            // A long step might land where the likelihood is flat.
            let lengths = (0..30).map(|halvings| 0.5f64.powi(halvings) / step.amax().max(1.0));
            let mut trials = lengths.map(|length| best - step * length);
            let Some(next) = trials.find(|next| self.at(next).0 < cost - 1e-7) else { break };
            best = next;
        }
        (best, root)
    }

    /// Few events make the law far from normal, so Metropolis's rule corrects the normal draws about the `peak`.
    fn draws(
        &self,
        peak: &Vector5<f64>,
        root: &Matrix5<f64>,
        count: usize,
        rng: &mut Generator,
    ) -> Vec<Vector5<f64>> {
        let at = |normal: Vector5<f64>| {
            let own = peak + root.tr_solve_lower_triangular(&normal).unwrap_or_default();
            (self.at(&own).0 - 0.5 * normal.norm_squared(), normal, own)
        };
        let mut current = at(Vector5::zeros());
        let draw = |_| {
            for _ in 0..STEPS_A_DRAW {
                let fresh = Vector5::from_fn(|_, _| rng.sample::<f64, _>(StandardNormal));
                let next = at(current.1 * (1.0 - RENEWED).sqrt() + fresh * RENEWED.sqrt());
                if rng.random::<f64>() < libm::exp(current.0 - next.0) {
                    current = next;
                }
            }
            current.2
        };
        (0..count).map(draw).collect()
    }
}

impl Curve {
    pub(crate) fn fit(points: &[(f64, Seen)], prior: Prior, rng: &mut Generator) -> Self {
        let with_bend = |bend: f64| {
            let widths = Vector5::new(1.0, 1.0, bend, bend / 4.0, bend / 9.0) * prior.spread;
            let posterior = Posterior { prior, points, stiffness: widths.map(|own| own.powi(-2)) };
            let (peak, root) = posterior.peak();
            // This is −ln of the evidence, by Laplace's method.
            let surprise = libm::log(bend)
                + posterior.at(&peak).0
                + widths.component_mul(&root.diagonal()).map(libm::log).sum();
            (surprise, posterior, peak, root)
        };
        let fits = BENDS.map(with_bend);
        let least = fits.iter().map(|own| own.0).fold(f64::INFINITY, f64::min);
        let evidence = fits.each_ref().map(|own| libm::exp(least - own.0));
        let (total, mut before) = (evidence.iter().sum::<f64>(), 0.0);
        let mut coefficients = vec![Vector5::zeros()];
        for ((_, posterior, peak, root), evidence) in fits.iter().zip(evidence) {
            coefficients[0] += peak * (evidence / total);
            before += evidence / total;
            let count = (before * DRAWS as f64).round() as usize + 1 - coefficients.len();
            coefficients.extend(posterior.draws(peak, root, count, rng));
        }
        Self { prior, coefficients }
    }

    /// The same curve higher by `shift`, whose own `error` moves all of it together.
    pub(crate) fn shifted(mut self, shift: f64, error: f64, rng: &mut Generator) -> Self {
        self.prior.centre += shift;
        for draw in &mut self.coefficients[1..] {
            draw.x += error * rng.sample::<f64, _>(StandardNormal);
        }
        self
    }

    /// The value at `beta`. The `draw` 0 is the most probable curve.
    pub(crate) fn at(&self, beta: f64, draw: usize) -> f64 {
        self.prior.centre + self.prior.basis(beta).dot(&self.coefficients[draw])
    }
}
