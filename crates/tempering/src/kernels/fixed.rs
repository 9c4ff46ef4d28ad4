//! No tempering: T(k → l) = 0. The baseline for the other kernels.

use super::Delta;
use crate::{Conditional, Generator, Kernel, Position};

struct Fixed;

pub(super) fn kernel(_: Delta) -> Box<dyn Kernel> {
    Box::new(Fixed)
}

impl Kernel for Fixed {
    fn moves(&self, target: &mut Conditional<'_>, _: Position) -> Vec<f64> {
        vec![0.0; target.rungs()]
    }

    fn draw(&self, _: &mut Conditional<'_>, from: Position, _: &mut Generator) -> Position {
        from
    }
}
