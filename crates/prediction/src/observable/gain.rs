//! What tempering does for an observable: its τ, and the gain over a plain run, with their errors.

use ladderlift_tempering::Generator;
use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;

use crate::Time;
use crate::observable::curve::DRAWS;
use crate::observable::kinetics::Kinetics;
use crate::observable::{ENOUGH_CROSSINGS, Motion, Observable};

/// A number is unreliable if its logarithm has a larger error than the first, and only a bound beyond the second.
const IMPRECISE: f64 = 0.35;
const UNKNOWN: f64 = 1.0;

/// The model's own relative error, as its checks show it. It is the same for all cases, but for the second part.
const OF_THE_MODEL: [f64; 2] = [0.1, 0.05];

/// A positive number that the pilot fixes only within a factor.
#[derive(Clone)]
pub struct Uncertain {
    /// It and its error are NaN if the pilot gives only the bounds.
    pub value: f64,
    pub error: f64,
    /// The most probable value, however uncertain it is. It is NaN only if there are too few crossings.
    pub likeliest: f64,
    /// It lies above the first, and below the second, each with a probability of about 95%.
    pub bounds: [f64; 2],
    /// Its values under other rates and shares that fit the pilot. All cases have the same ones, in order.
    pub draws: Vec<f64>,
}

/// What one kernel on one ladder does for one observable.
#[derive(Clone)]
pub struct Gain {
    /// τ over all rungs, in iterations.
    pub tau: Uncertain,
    /// The iterations that one effective sample at the coldest rung takes.
    pub cost: Uncertain,
    /// A plain run's cost at the coldest rung, over this one.
    pub gain: Uncertain,
    /// Whether nothing but its errors casts doubt on it.
    pub is_sound: bool,
    /// Why τ should not be trusted, and why the gain should not, if there are reasons.
    pub doubts: [Option<String>; 2],
}

impl Uncertain {
    /// The first of the `values` is the most probable one, and the others are the draws.
    fn new(values: impl Iterator<Item = f64>, is_bound: bool) -> Self {
        let mut draws = Vec::from_iter(values);
        let (value, mut sorted) = (draws.remove(0), draws.clone());
        sorted.sort_by(f64::total_cmp);
        // The central two thirds span two standard errors, whatever the tails do.
        let (tail, last) = (DRAWS / 6, DRAWS - 1);
        let width = |tail: usize| 0.5 * libm::log(sorted[last - tail] / sorted[tail]);
        let relative = libm::hypot(width(tail).midpoint(width(tail - 1)), OF_THE_MODEL[0]);
        let likeliest = if is_bound { f64::NAN } else { value };
        let value = if relative <= UNKNOWN { likeliest } else { f64::NAN };
        Self {
            value,
            error: value * relative,
            likeliest,
            bounds: [sorted[1], sorted[last - 1]],
            draws,
        }
    }

    fn is_precise(&self) -> bool {
        self.error <= IMPRECISE * self.value
    }
}

impl Observable {
    /// The gain under a kernel with this `motion`, which has this `ideal` τ of β on the real ladder.
    /// With memory it has the `expected` one, which has a `relative` error.
    pub(crate) fn gain(
        &self,
        motion: &Motion,
        ideal: &Time,
        (expected, relative): (f64, f64),
    ) -> Gain {
        let parts = |draw| {
            let on_rungs = |part: &Kinetics| {
                Vec::from_iter(motion.betas.iter().map(|&beta| part.at(beta, draw)))
            };
            Vec::from_iter(self.parts.iter().map(on_rungs))
        };
        // A chain that moves only in a share of its iterations has τ + 1 longer by that factor.
        let own = motion.tau_of_beta(None, 1.0);
        let pace = |tau: f64| (own + 1.0) / (tau + 1.0);
        // The energy's fitted memory already holds what the states add to τ of β.
        let drag = motion.tau_of_beta(Some(&parts(0)[0]), pace(ideal.tau)) - ideal.tau;
        let tau = (expected - drag.max(0.0)).max(ideal.tau);

        let mut rng = Generator::seed_from_u64(own.to_bits());
        let solve = |draw: usize| {
            // A chain that never crosses the ladder has no times.
            if !ideal.tau.is_finite() {
                return [f64::NAN; 3];
            }
            let mut scatter = |width: f64| {
                libm::exp(f64::from(draw > 0) * width * rng.sample::<f64, _>(StandardNormal))
            };
            let (slower, own) = (scatter(relative), scatter(OF_THE_MODEL[1]));
            let (parts, cold) = (parts(draw), motion.betas.len() - 1);
            let tempered = motion.variances(parts.iter().map(Vec::as_slice), pace(tau * slower));
            let plain = Motion::fixed(motion.betas[cold])
                .variances(parts.iter().map(|own| &own[cold..]), 0.0);
            [
                own * tempered.tau,
                own * tempered.reweighted,
                plain.reweighted / (own * tempered.reweighted),
            ]
        };
        let (all, few) = (Vec::from_iter((0..=DRAWS).map(solve)), self.too_few_crossings());
        let [tau, cost, gain] =
            [0, 1, 2].map(|at| Uncertain::new(all.iter().map(|own| own[at]), few.is_some()));

        let name = &self.name;
        let of_pilot = few.map(|few| {
            format!("a state of `{name}` has only {few} crossings, and {ENOUGH_CROSSINGS} are needed for more than a bound; run the pilot longer, or hotter")
        });
        let of_ladder = (!ideal.reliable).then(|| "the times of β are unreliable".to_owned());
        let common = of_pilot.or(self.doubt.clone()).or(of_ladder);
        let of_tau = (!tau.is_precise())
            .then(|| format!("the error exceeds a third of τ of `{name}`; run the pilot longer"));
        let of_gain = (!gain.is_precise()).then(|| match cost.is_precise() {
            true => format!("the pilot hardly shows how slow `{name}` is at the coldest rung, so its gain is uncertain"),
            false => format!("the error exceeds a third of the gain for `{name}`; run the pilot longer"),
        });
        let hidden = self.follows_a_slower_variable.then(|| {
            format!("`{name}` seems to follow a slower variable, so its gain is likely larger; name that one as an observable too")
        });
        Gain {
            is_sound: common.is_none(),
            doubts: [common.clone().or(of_tau), common.or(hidden).or(of_gain)],
            tau,
            cost,
            gain,
        }
    }
}
