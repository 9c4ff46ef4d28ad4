//! Mirror: lay the p_l along [0, 1], draw u within rung k's interval, and go to the rung that holds 1 − u.
//!
//! It is reversible. It is an antithetic move, close to the ordered overrelaxation of Neal (1998).

use rand::RngExt;

use super::Delta;
use super::intervals::{UNRESOLVED, landing};
use crate::shares::Span;
use crate::{Conditional, Generator, Kernel, Position, Row};

struct Mirror;

pub(super) fn kernel(_: Delta) -> Box<dyn Kernel> {
    Box::new(Mirror)
}

impl Kernel for Mirror {
    fn moves(&self, target: &mut Conditional<'_>, from: Position) -> Vec<f64> {
        let (p, k): (Vec<f64>, _) = (target.probabilities().collect(), from.rung);
        let (below, above): (f64, f64) = (p[..k].iter().sum(), p[k + 1..].iter().sum());
        // Measured from the end that the image is nearer to, where small p_l are not rounded away.
        let mut moves = if above <= below {
            landing(&p, 0..p.len(), above, p[k])
        } else {
            landing(&p, (0..p.len()).rev(), below, p[k])
        };
        moves[k] = 0.0;
        moves
    }

    fn draw(&self, target: &mut Conditional<'_>, from: Position, rng: &mut Generator) -> Position {
        let shares = target.shares();
        let [Span { below, here, total }] = shares.spans([from.rung]);
        if here < UNRESOLVED * total {
            return Row::of(self, target, from).draw(from, rng);
        }
        let place = below + here * rng.random::<f64>();
        from.moved_to(shares.locate([total - place])[0])
    }
}
