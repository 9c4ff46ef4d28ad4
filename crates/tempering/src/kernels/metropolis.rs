//! MH and IMH: T(k → l, ε) = min(q(k → l, ε), q(l → k, −ε)·p_l/p_k) for l = k ± 1.
//!
//! The proposal q is (1 + δε·sgn(l − k))/2 from an inner rung, and 1 inward from an end.

use rand::RngExt;

use super::Delta;
use crate::kernel::tcv_flip;
use crate::{Conditional, Generator, Kernel, Position};

struct Metropolis {
    delta: f64,
}

pub(super) fn kernel(delta: Delta) -> Box<dyn Kernel> {
    Box::new(Metropolis { delta: delta.get() })
}

/// A neighbouring rung, and its probability over the current rung's.
#[derive(Clone, Copy)]
struct Neighbour {
    rung: usize,
    odds: f64,
}

/// `array::map` is not inlined here, and would cost as much as the exponentials.
#[inline(always)]
fn neighbours(target: &Conditional<'_>, rung: usize) -> [Option<Neighbour>; 2] {
    let here = target.log_probability(rung);
    // The cap keeps 0·odds at 0, and is far above any odds that could still matter.
    let odds = |rung| libm::exp((target.log_probability(rung) - here).min(700.0));
    let neighbour = |rung| Neighbour { rung, odds: odds(rung) };
    let above = Some(rung + 1).filter(|&above| above < target.rungs());
    [rung.checked_sub(1).map(neighbour), above.map(neighbour)]
}

impl Metropolis {
    fn proposal(&self, rungs: usize, from: Position, to: usize) -> f64 {
        let at_an_end = from.rung == 0 || from.rung == rungs - 1;
        let bias = if from.faces(to) { self.delta } else { -self.delta };
        if at_an_end { 1.0 } else { 0.5 * (1.0 + bias) }
    }

    fn probability(&self, rungs: usize, from: Position, to: Neighbour) -> f64 {
        let back = self.proposal(rungs, from.moved_to(to.rung).flipped(), from.rung);
        self.proposal(rungs, from, to.rung).min(back * to.odds)
    }
}

impl Kernel for Metropolis {
    fn moves(&self, target: &mut Conditional<'_>, from: Position) -> Vec<f64> {
        let mut moves = vec![0.0; target.rungs()];
        for to in neighbours(target, from.rung).into_iter().flatten() {
            moves[to.rung] = self.probability(target.rungs(), from, to);
        }
        moves
    }

    fn draw(&self, target: &mut Conditional<'_>, from: Position, rng: &mut Generator) -> Position {
        let ([below, above], rungs) = (neighbours(target, from.rung), target.rungs());
        let probability =
            |from, to: Option<_>| to.map_or(0.0, |to| self.probability(rungs, from, to));
        let (down, up) = (probability(from, below), probability(from, above));
        let uniform: f64 = rng.random();
        if uniform < down + up {
            return from.moved_to(if uniform < down { from.rung - 1 } else { from.rung + 1 });
        }
        let flip = tcv_flip(
            down + up,
            probability(from.flipped(), below) + probability(from.flipped(), above),
        );
        if uniform < down + up + flip { from.flipped() } else { from }
    }
}
