//! MGS and IMGS: T(k → l, ε) = Θ(k → l, ε)·p_l/(1 − min(p_k, p_l)).

use rand::RngExt;

use super::abreast::{Abreast, InLanes, rungs};
use super::skew::{Delta, Skew};
use crate::kernel::tcv_flip;
use crate::shares::{Shares, Span};
use crate::{Generator, Kernel, Position, Row};

struct MetropolisedGibbs(Skew);

pub(super) fn kernel(delta: Delta) -> Box<dyn Kernel> {
    Box::new(InLanes(MetropolisedGibbs(Skew::new(delta))))
}

/// The reversible kernel's move to each rung. min(p_k, p_l) ≤ ½, so the divisor never vanishes.
fn reversible<const N: usize>(shares: Shares<'_, N>, lane: usize, rung: usize) -> Vec<f64> {
    let (total, here, mut moves) = (shares.total(lane), shares.of(lane, rung), shares.all(lane));
    moves.iter_mut().for_each(|there| *there /= total - here.min(*there));
    moves
}

impl Abreast for MetropolisedGibbs {
    fn moves<const N: usize>(
        &self,
        shares: Shares<'_, N>,
        lane: usize,
        from: Position,
    ) -> Vec<f64> {
        self.0.lift(from, reversible(shares, lane, from.rung))
    }

    fn draw_abreast<const N: usize>(
        &self,
        shares: Shares<'_, N>,
        positions: &mut [Position],
        generators: &mut [Generator],
    ) {
        let (spans, mut places) = (shares.spans(rungs(positions)), [0.0; N]);
        // If p_k > ½, proposing until l ≠ k could take for ever.
        let can_propose = |span: &Span| span.here <= 0.5 * span.total;
        for ((place, span), rng) in places.iter_mut().zip(&spans).zip(&mut *generators) {
            while can_propose(span) {
                *place = rng.random::<f64>() * span.total;
                if !span.holds(*place) {
                    break;
                }
            }
        }
        let proposals = shares.locate(places);
        for (lane, (at, rng)) in positions.iter_mut().zip(generators).enumerate().take(N) {
            let (from, proposal, span @ Span { here, total, .. }) =
                (*at, proposals[lane], spans[lane]);
            if !can_propose(&span) {
                let [moves, if_flipped] =
                    [from, from.flipped()].map(|from| self.moves(shares, lane, from));
                let flip = tcv_flip(moves.iter().sum(), if_flipped.iter().sum());
                *at = Row { moves, flip }.draw(from, rng);
                continue;
            }
            // The acceptance is Θ·(1 − p_k)/(1 − min(p_k, p_l)), which seldom needs p_l.
            let (uniform, factor) = (rng.random::<f64>(), self.0.factor(from, proposal));
            let accepts = |least: f64| uniform * (total - least) < factor * (total - here);
            if uniform < factor && (accepts(0.0) || accepts(here.min(shares.of(lane, proposal)))) {
                at.rung = proposal;
            } else if !self.0.is_reversible() {
                let moves = || reversible(shares, lane, from.rung);
                *at = from.flipped_if(self.flips(span, from, rng.random(), moves));
            }
        }
    }
}

impl MetropolisedGibbs {
    /// Each reversible move lies between p_l and p_l/(1 − p_k). These bounds decide all flips but
    /// a fraction of about p_k, and only those pay for the K divisions of the `moves`.
    #[inline(always)]
    fn flips(
        &self,
        span: Span,
        from: Position,
        uniform: f64,
        moves: impl Fn() -> Vec<f64>,
    ) -> bool {
        let [ahead, behind] = self.0.flip_terms(from, span.sides(), uniform);
        // The shares may be so large that a product of two would overflow.
        let (margin, excess) =
            (ahead + behind - uniform * span.total, span.here / (span.total - span.here));
        let must = margin + ahead.min(0.0) * excess > 0.0;
        let may = margin + (ahead.max(0.0) + behind) * excess > 0.0;
        if must == may {
            return must;
        }
        let moves = moves();
        let sides = [&moves[..from.rung], &moves[from.rung + 1..]].map(|side| side.iter().sum());
        let [ahead, behind] = self.0.flip_terms(from, sides, uniform);
        ahead + behind > uniform
    }
}
