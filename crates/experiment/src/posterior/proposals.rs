//! The moves at one β. They take their size and shape from past points, and stay fixed between two fits.

use std::collections::VecDeque;

use ladderlift_tempering::Generator;
use rand::RngExt;
use serde::{Deserialize, Serialize};

use super::clusters;
use super::mixture::{Mixture, Shares};
use super::student::Student;
use super::walker::{Walker, quantiles};

const WANTED_ACCEPTANCE: f64 = 0.3;
/// The share of the moves that are jumps is a multiple of their acceptance, within these bounds.
const JUMPS: (f64, [f64; 2]) = (4.0, [0.1, 0.85]);
/// A peak that the search found weighs as much as its mass within these bounds, against 1 for all else.
const PEAK_WEIGHTS: [f64; 2] = [0.03, 0.5];
/// Acceptances are judged after so many trials.
const TRIALS: u64 = 24;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Move {
    /// An independent draw from the mixture. It can lead to any mode that is known.
    Jump,
    /// A step within one component of the mixture.
    Local,
    /// A multiple of the difference between two past points (ter Braak and Vrugt, Stat. Comput. 18,
    /// 435, 2008). It needs no good fit.
    Difference,
    /// This coordinate is scaled about 0 or about a past point, which suits heavy tails.
    Stretch(usize),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Proposals {
    pub(super) mixture: Mixture,
    /// The points of the last fit, the oldest first.
    pub(super) past: VecDeque<Walker>,
    /// The interquartile range of ln |x| on each axis.
    log_spreads: Vec<f64>,
    jump_share: f64,
    local_size: f64,
    /// The jumps and the local steps that were tried and accepted since they were last judged.
    tallies: [[u64; 2]; 2],
}

impl Proposals {
    /// None unless the `past` points differ in every coordinate.
    pub(super) fn new(past: &[Walker]) -> Option<Self> {
        Some(Self::from_mixture(clusters::fit(past)?, past))
    }

    pub(super) fn from_mixture(mixture: Mixture, past: &[Walker]) -> Self {
        let past = VecDeque::from_iter(past.iter().cloned());
        let (log_spreads, tallies) = (log_spreads(&past), Default::default());
        Self { mixture, past, log_spreads, jump_share: 0.6, local_size: 0.5, tallies }
    }

    /// Fits the mixture to the `past` anew.
    pub(super) fn refit(&mut self) {
        if let Some(mixture) = clusters::fit(&self.past) {
            (self.mixture, self.log_spreads) = (mixture, log_spreads(&self.past));
        }
    }

    /// Adds a `peak` of the posterior that has this rough mass, as wide as it is at `beta`.
    pub(super) fn add_peak(&mut self, peak: &Mixture, log_mass: f64, beta: f64) {
        let mut all = Vec::from_iter(self.mixture.components().map(|own| (own.0, own.1.clone())));
        let widest = all.iter().map(|own| own.1.log_volume()).fold(f64::NEG_INFINITY, f64::max);
        let share = libm::exp(log_mass).clamp(PEAK_WEIGHTS[0], PEAK_WEIGHTS[1]);
        let tempered =
            |(weight, own): (f64, &Student)| (share * weight, own.widened(beta.sqrt().recip()));
        let is_a_peak = |own: &(f64, Student)| beta == 1.0 || own.1.log_volume() < widest;
        all.extend(peak.components().map(tempered).filter(is_a_peak));
        self.mixture = Mixture::new(all);
    }

    pub(super) fn any_move(&self, rng: &mut Generator) -> Move {
        match (rng.random::<f64>() - self.jump_share) / (1.0 - self.jump_share) {
            ..0.0 => Move::Jump,
            ..0.5 => Move::Local,
            ..0.75 => Move::Difference,
            _ => Move::Stretch(rng.random_range(0..self.log_spreads.len() as u32) as usize),
        }
    }

    fn any_point(&self, rng: &mut Generator) -> &[f64] {
        &self.past[rng.random_range(0..self.past.len() as u32) as usize].point
    }

    /// Moves the `point`. It gives ln of the proposal's density for the way back, over that for the way there.
    pub(super) fn propose(
        &self,
        kind: Move,
        point: &mut [f64],
        shares: &mut Shares,
        rng: &mut Generator,
    ) -> f64 {
        match kind {
            Move::Jump | Move::Local => {
                let before = self.mixture.log_density(point, shares);
                if kind == Move::Jump {
                    self.mixture.any(rng).draw(point, rng);
                } else {
                    let size = (self.local_size * libm::exp(rng.random_range(-1.0..1.0))).min(1.0);
                    self.mixture.responsible(shares, rng).step(point, size, rng);
                }
                before - self.mixture.log_density(point, shares)
            }
            Move::Difference => {
                // A whole difference can lead to another mode, and a small one stays within a narrow one.
                let usual = 2.38 / (2.0 * point.len() as f64).sqrt();
                let is_whole = rng.random_bool(0.2);
                let factor =
                    if is_whole { 1.0 } else { usual * libm::exp(rng.random_range(-3.0..0.5)) };
                let [from, to] = [(); 2].map(|()| self.any_point(rng));
                for (x, (from, to)) in point.iter_mut().zip(from.iter().zip(to)) {
                    *x += factor * (to - from);
                }
                0.0
            }
            Move::Stretch(axis) => {
                let (centre, reach) = match rng.random() {
                    true => (0.0, (1.5 * self.log_spreads[axis]).min(30.0)),
                    false => (self.any_point(rng)[axis], 1.5),
                };
                let log_factor = reach * rng.random_range(-1.0..1.0);
                point[axis] = centre + libm::exp(log_factor) * (point[axis] - centre);
                log_factor
            }
        }
    }

    /// Counts a move, and says roughly what part of an independent draw it was worth.
    pub(super) fn count(&mut self, kind: Move, is_accepted: bool) -> f64 {
        if let Move::Jump | Move::Local = kind {
            let [tried, accepted] = &mut self.tallies[usize::from(kind == Move::Local)];
            (*tried, *accepted) = (*tried + 1, *accepted + u64::from(is_accepted));
        }
        let worth = match kind {
            Move::Jump => 1.0,
            Move::Local => 0.5 * self.local_size.min(1.0).powi(2),
            Move::Difference | Move::Stretch(_) => 0.2 / self.log_spreads.len() as f64,
        };
        if is_accepted { worth } else { 0.0 }
    }

    /// Corrects the share of jumps and the size of local steps, by their acceptances.
    pub(super) fn adapt(&mut self) {
        let [jumps, local] = self.tallies.each_mut().map(|tally| {
            let [tried, accepted] = (tally[0] >= TRIALS).then(|| std::mem::take(tally))?;
            Some(accepted as f64 / tried as f64)
        });
        if let Some(acceptance) = jumps {
            self.jump_share = (JUMPS.0 * acceptance).clamp(JUMPS.1[0], JUMPS.1[1]);
        }
        if let Some(acceptance) = local {
            let factor = libm::exp(3.0 * (acceptance - WANTED_ACCEPTANCE));
            self.local_size = (self.local_size * factor).clamp(1e-8, 1.5);
        }
    }
}

fn log_spreads(past: &VecDeque<Walker>) -> Vec<f64> {
    let of_axis = |axis: usize| {
        let [low, high] = quantiles(past.iter().map(|own| own.point[axis].abs()), [0.25, 0.75]);
        libm::log(high / low)
    };
    (0..past[0].point.len()).map(of_axis).collect()
}
