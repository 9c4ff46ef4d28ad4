//! GS and IGS: T(k → l, ε) = Θ(k → l, ε)·p_l.

use rand::RngExt;

use super::skew::{Delta, Skew, ahead_and_behind};
use crate::{Conditional, Generator, Kernel, Position};

struct Gibbs(Skew);

pub(super) fn kernel(delta: Delta) -> Box<dyn Kernel> {
    Box::new(Gibbs(Skew::new(delta)))
}

impl Kernel for Gibbs {
    fn moves(&self, target: &mut Conditional<'_>, from: Position) -> Vec<f64> {
        self.0.lift(from, target.probabilities().collect())
    }

    /// Steps 5 to 7 of the paper's Algorithm 3.
    fn draw(&self, target: &mut Conditional<'_>, from: Position, rng: &mut Generator) -> Position {
        let shares = target.shares();
        let proposal = shares.locate(rng.random());
        if proposal != from.rung && rng.random::<f64>() < self.0.factor(from, proposal) {
            return from.moved_to(proposal);
        }
        if self.0.is_reversible() {
            return from;
        }
        let (ahead, behind) = ahead_and_behind(shares, from);
        if self.0.flip_margin(ahead, behind, rng.random()) > 0.0 { from.flipped() } else { from }
    }
}
