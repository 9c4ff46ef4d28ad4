//! Suwa and Todo's allocation (Phys. Rev. Lett. 105, 120603, 2010): lay the p_l round a ring, draw u
//! within rung k's interval, and go to the rung that holds u + max p.
//!
//! It never stays unless one p_l exceeds ½. It keeps the global balance, but not the detailed one.

use rand::RngExt;

use super::Delta;
use super::intervals::{UNRESOLVED, landing};
use crate::shares::Span;
use crate::{Conditional, Generator, Kernel, Position, Row};

struct SuwaTodo;

pub(super) fn kernel(_: Delta) -> Box<dyn Kernel> {
    Box::new(SuwaTodo)
}

impl Kernel for SuwaTodo {
    fn moves(&self, target: &mut Conditional<'_>, from: Position) -> Vec<f64> {
        let (p, k): (Vec<f64>, _) = (target.probabilities().collect(), from.rung);
        let largest = p.iter().copied().fold(0.0, f64::max);
        // The ring is opened at the end of rung k's own interval.
        let mut moves = landing(&p, (k + 1..p.len()).chain(0..=k), largest - p[k], p[k]);
        moves[k] = 0.0;
        moves
    }

    fn draw(&self, target: &mut Conditional<'_>, from: Position, rng: &mut Generator) -> Position {
        let shares = target.shares();
        let [Span { below, here, total }] = shares.spans([from.rung]);
        if here < UNRESOLVED * total {
            return Row::of(self, target, from).draw(from, rng);
        }
        let largest = (0..shares.rungs).map(|rung| shares.of(0, rung)).fold(0.0, f64::max);
        let place = below + here * rng.random::<f64>() + largest;
        from.moved_to(shares.locate([if place < total { place } else { place - total }])[0])
    }
}
