//! MGS and IMGS: T(k → l, ε) = Θ(k → l, ε)·p_l/(1 − min(p_k, p_l)).

use rand::RngExt;

use super::skew::{Delta, Skew, ahead_and_behind};
use crate::shares::Shares;
use crate::{Conditional, Generator, Kernel, Position};

struct MetropolisedGibbs(Skew);

pub(super) fn kernel(delta: Delta) -> Box<dyn Kernel> {
    Box::new(MetropolisedGibbs(Skew::new(delta)))
}

/// The reversible kernel. min(p_k, p_l) ≤ ½, so the divisor never vanishes.
#[inline(always)]
fn reversible(total: f64, here: f64, there: f64) -> f64 {
    there / (total - here.min(there))
}

impl Kernel for MetropolisedGibbs {
    fn moves(&self, target: &mut Conditional<'_>, from: Position) -> Vec<f64> {
        let shares = target.shares();
        let (total, here, mut moves) = (shares.total(), shares.of(from.rung), shares.all());
        moves.iter_mut().for_each(|share| *share = reversible(total, here, *share));
        self.0.lift(from, moves)
    }

    fn draw(&self, target: &mut Conditional<'_>, from: Position, rng: &mut Generator) -> Position {
        let rungs = target.rungs();
        let shares = target.shares();
        let (total, here) = (shares.total(), shares.of(from.rung));
        if here > 0.5 * total {
            // Then p_l < p_k for all l, and proposing until l ≠ k could take for ever.
            return crate::Row::of(self, target, from).draw(from, rng);
        }

        let proposal = loop {
            let rung = shares.locate(rng.random());
            if rung != from.rung {
                break rung;
            }
        };
        let acceptance = (total - here) / (total - here.min(shares.of(proposal)));
        if rng.random::<f64>() < self.0.factor(from, proposal) * acceptance {
            return from.moved_to(proposal);
        }
        if !self.0.is_reversible() && self.flips(shares, rungs, from, rng.random()) {
            from.flipped()
        } else {
            from
        }
    }
}

impl MetropolisedGibbs {
    /// Each reversible move lies between p_l and p_l/(1 − p_k). These bounds decide all flips but
    /// a fraction of about p_k, and only those pay for K divisions.
    fn flips(&self, shares: Shares<'_>, rungs: usize, from: Position, uniform: f64) -> bool {
        let margin = |ahead, behind| self.0.flip_margin(ahead, behind, uniform);
        let (ahead, behind) = ahead_and_behind(shares, from);
        let most = shares.total() / (shares.total() - shares.of(from.rung));
        if margin(ahead, behind).min(margin(ahead * most, behind)) > 0.0 {
            return true;
        }
        if margin(ahead, behind * most).max(margin(ahead * most, behind * most)) <= 0.0 {
            return false;
        }
        let sum = |facing: bool| -> f64 {
            let side = (0..rungs).filter(|&l| l != from.rung && from.faces(l) == facing);
            side.map(|l| reversible(shares.total(), shares.of(from.rung), shares.of(l))).sum()
        };
        margin(sum(true), sum(false)) > 0.0
    }
}
