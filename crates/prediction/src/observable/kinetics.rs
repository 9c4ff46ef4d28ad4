//! An observable at any β: its states' shares, means and rates, and its motion within the states.

use nalgebra::{DMatrix, DVector};

use crate::observable::curve::{Curve, probability};

/// No state is rarer than e^−this, and no rate is slower, so that rounding does not hide them.
const FAINTEST: f64 = 24.0;

/// Each curve is a function of β. The observable is in units of its spread over the pilot.
pub(crate) struct Kinetics {
    /// Each state's log odds against the commonest one, which has none.
    pub(crate) log_odds: Vec<Option<Curve>>,
    pub(crate) means: Vec<Curve>,
    /// Pairs of states, each with ln of the rate at which the two relax towards their shares.
    pub(crate) log_rates: Vec<([usize; 2], Curve)>,
    /// These are ln of the variance about a state's mean, and ln of the rate at which such a deviation decays.
    pub(crate) within: Option<[Curve; 2]>,
    /// The rates are for one row of the pilot, and an iteration lasts so many.
    pub(crate) rows_per_move: f64,
}

/// The observable on one rung, over one iteration.
pub(crate) struct AtRung {
    pub(crate) shares: DVector<f64>,
    pub(crate) means: DVector<f64>,
    /// I − M, where M holds the probabilities of going from each state to each.
    pub(crate) leaving: DMatrix<f64>,
    pub(crate) variance: f64,
    /// The share of the deviation within a state that is lost.
    pub(crate) decay: f64,
}

pub(crate) fn shares(log_odds: &[Option<Curve>], beta: f64, draw: usize) -> DVector<f64> {
    let odds = |curve: &Option<Curve>| {
        libm::exp(curve.as_ref().map_or(0.0, |own| own.at(beta, draw)).clamp(-FAINTEST, FAINTEST))
    };
    let odds = DVector::from_iterator(log_odds.len(), log_odds.iter().map(odds));
    &odds / odds.sum()
}

impl Kinetics {
    pub(crate) fn at(&self, beta: f64, draw: usize) -> AtRung {
        let (shares, size) = (shares(&self.log_odds, beta, draw), self.means.len());
        let in_an_iteration = |curve: &Curve| {
            probability(curve.at(beta, draw).max(-FAINTEST) + libm::log(self.rows_per_move))
        };
        let mut leaving = DMatrix::<f64>::zeros(size, size);
        for &([i, j], ref curve) in &self.log_rates {
            let settled = in_an_iteration(curve) / (shares[i] + shares[j]);
            for (from, to) in [(i, j), (j, i)] {
                leaving[(from, to)] -= settled * shares[to];
                leaving[(from, from)] += settled * shares[to];
            }
        }
        // Pairs that each settle within an iteration must not empty a state more than once.
        leaving /= leaving.diagonal().max().max(1.0);
        AtRung {
            means: DVector::from_iterator(size, self.means.iter().map(|own| own.at(beta, draw))),
            variance: self.within.as_ref().map_or(0.0, |own| libm::exp(own[0].at(beta, draw))),
            decay: self.within.as_ref().map_or(1.0, |own| in_an_iteration(&own[1])),
            shares,
            leaving,
        }
    }
}

impl AtRung {
    pub(crate) fn mean(&self) -> f64 {
        self.shares.dot(&self.means)
    }

    /// The mean square of the observable's distance from a `centre`.
    pub(crate) fn spread_about(&self, centre: f64) -> f64 {
        self.variance + self.shares.dot(&self.means.map(|own| (own - centre).powi(2)))
    }
}
