//! GS and IGS: T(k → l, ε) = Θ(k → l, ε)·p_l.

use rand::RngExt;

use super::abreast::{Abreast, InLanes, rungs};
use super::skew::{Delta, Skew};
use crate::shares::Shares;
use crate::{Generator, Kernel, Position};

struct Gibbs(Skew);

pub(super) fn kernel(delta: Delta) -> Box<dyn Kernel> {
    Box::new(InLanes(Gibbs(Skew::new(delta))))
}

impl Abreast for Gibbs {
    fn moves<const N: usize>(
        &self,
        shares: Shares<'_, N>,
        lane: usize,
        from: Position,
    ) -> Vec<f64> {
        self.0.lift(from, shares.probabilities(lane).collect())
    }

    /// Steps 5 to 7 of the paper's Algorithm 3.
    fn draw_abreast<const N: usize>(
        &self,
        shares: Shares<'_, N>,
        positions: &mut [Position],
        generators: &mut [Generator],
    ) {
        let mut places = [0.0; N];
        for (lane, rng) in generators.iter_mut().enumerate().take(N) {
            places[lane] = rng.random::<f64>() * shares.total(lane);
        }
        let (proposals, spans) = (shares.locate(places), shares.spans(rungs(positions)));
        for ((at, rng), (proposal, span)) in
            positions.iter_mut().zip(generators).zip(proposals.into_iter().zip(spans))
        {
            if proposal != at.rung && rng.random::<f64>() < self.0.factor(*at, proposal) {
                at.rung = proposal;
            } else if !self.0.is_reversible() {
                let uniform = rng.random();
                let [ahead, behind] = self.0.flip_terms(*at, span.sides(), uniform);
                *at = at.flipped_if(ahead + behind > uniform * span.total);
            }
        }
    }
}
