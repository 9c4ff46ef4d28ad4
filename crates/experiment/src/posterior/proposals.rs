//! The moves at one β. They take their size and shape from past points, and stay fixed between two fits.

use std::collections::VecDeque;

use ladderlift_tempering::Generator;
use rand::RngExt;
use serde::{Deserialize, Serialize};

use super::clusters;
use super::funnel::Funnel;
use super::marginals::Marginal;
use super::mixture::{Responsibilities, StudentMixture};
use super::moves::{Move, Moves};
use super::student::Student;
use super::walker::Walker;

/// A peak that the search found weighs as much as its mass within these bounds, against 1 for all else.
const PEAK_WEIGHTS: [f64; 2] = [0.03, 0.5];
/// A borrowed component keeps this part of its weight.
const BORROWED: f64 = 0.7;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Proposals {
    pub(super) mixture: StudentMixture,
    /// The points of the last fit, the oldest first.
    pub(super) past: VecDeque<Walker>,
    marginals: Vec<Marginal>,
    funnel: Option<Funnel>,
    pub(super) moves: Moves,
}

impl Proposals {
    /// It is `None` unless the `past` points differ in every coordinate.
    pub(super) fn new(past: &[Walker]) -> Option<Self> {
        Some(Self::from_mixture(clusters::fit(past)?, past))
    }

    pub(super) fn from_mixture(mixture: StudentMixture, past: &[Walker]) -> Self {
        let past = VecDeque::from_iter(past.iter().cloned());
        let marginals = Marginal::all(past.iter());
        Self { mixture, past, moves: Moves::new(marginals.len()), marginals, funnel: None }
    }

    /// Fits the mixture to the `past` anew.
    pub(super) fn refit(&mut self) {
        if let Some(mixture) = clusters::fit(&self.past) {
            (self.mixture, self.marginals) = (mixture, Marginal::all(self.past.iter()));
            self.funnel = Funnel::among(self.past.iter());
        }
    }

    /// Adds the components of a `hotter` rung that this one lacks, such as a mode that it has lost.
    pub(super) fn borrow(&mut self, hotter: &StudentMixture, narrowing: f64) {
        let mut shares = Responsibilities::default();
        let narrowed = hotter.components().map(|own| (BORROWED * own.0, own.1.widened(narrowing)));
        let is_lacking = |(weight, own): &(f64, Student)| {
            libm::log(*weight) - own.log_volume > self.mixture.log_density(&own.centre, &mut shares)
        };
        let mut all = Vec::from_iter(narrowed.filter(is_lacking));
        all.extend(self.mixture.components().map(|own| (own.0, own.1.clone())));
        self.mixture = StudentMixture::new(all);
    }

    /// Adds a `peak` of the posterior that has this rough mass, as wide as it is at `beta`.
    pub(super) fn add_peak(&mut self, peak: &StudentMixture, log_mass: f64, beta: f64) {
        let mut all = Vec::from_iter(self.mixture.components().map(|own| (own.0, own.1.clone())));
        let widest = all.iter().map(|own| own.1.log_volume).fold(f64::NEG_INFINITY, f64::max);
        let share = libm::exp(log_mass).clamp(PEAK_WEIGHTS[0], PEAK_WEIGHTS[1]);
        let tempered =
            |(weight, own): (f64, &Student)| (share * weight, own.widened(beta.sqrt().recip()));
        let is_a_peak = |own: &(f64, Student)| beta == 1.0 || own.1.log_volume < widest;
        all.extend(peak.components().map(tempered).filter(is_a_peak));
        self.mixture = StudentMixture::new(all);
    }

    pub(super) fn any_move(&self, rng: &mut Generator) -> Move {
        self.moves.any(self.funnel.is_some(), rng)
    }

    fn any_point(&self, rng: &mut Generator) -> &[f64] {
        &self.past[rng.random_range(0..self.past.len() as u32) as usize].point
    }

    /// Moves the `point`. It gives ln of the proposal's density for the way back, over that for the way there.
    pub(super) fn propose(
        &self,
        kind: Move,
        point: &mut [f64],
        shares: &mut Responsibilities,
        rng: &mut Generator,
    ) -> f64 {
        match kind {
            Move::Jump | Move::Local => {
                let before = self.mixture.log_density(point, shares);
                if kind == Move::Jump {
                    self.mixture.any(rng).draw(point, rng);
                } else {
                    let size =
                        (self.moves.local_size * libm::exp(rng.random_range(-1.0..1.0))).min(1.0);
                    self.mixture.responsible(shares, rng).step(point, size, rng);
                }
                before - self.mixture.log_density(point, shares)
            }
            Move::Redraw => {
                // One coordinate is always among them, so that no call is wasted.
                let sure = rng.random_range(0..point.len() as u32) as usize;
                let redraw = |(axis, (x, marginal)): (usize, (&mut f64, &Marginal))| {
                    let is_chosen = axis == sure || rng.random_bool(self.moves.redrawn_share);
                    if is_chosen { libm::log(marginal.redraw(x, rng)) } else { 0.0 }
                };
                point.iter_mut().zip(&self.marginals).enumerate().map(redraw).sum()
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
            Move::Slide => self.funnel.as_ref().map_or(0.0, |funnel| funnel.slide(point, rng)),
            Move::Stretch(axis) => {
                let (centre, reach) = match rng.random() {
                    true => (0.0, (1.5 * self.marginals[axis].log_spread).min(30.0)),
                    false => (self.any_point(rng)[axis], 1.5),
                };
                let log_factor = reach * rng.random_range(-1.0..1.0);
                point[axis] = centre + libm::exp(log_factor) * (point[axis] - centre);
                log_factor
            }
        }
    }
}
