//! Barker's rule, as in GROMACS's expanded ensemble: T(k → l) = ½·p_l/(p_k + p_l) for l = k ± 1.
//!
//! A proposal beyond an end of the ladder stays where it is.

use rand::RngExt;

use super::Delta;
use crate::{Conditional, Generator, Kernel, Position};

struct Barker;

pub(super) fn kernel(_: Delta) -> Box<dyn Kernel> {
    Box::new(Barker)
}

fn acceptance(target: &Conditional<'_>, k: usize, l: usize) -> f64 {
    1.0 / (1.0 + libm::exp(target.log_probability(k) - target.log_probability(l)))
}

impl Kernel for Barker {
    fn moves(&self, target: &mut Conditional<'_>, from: Position) -> Vec<f64> {
        let k = from.rung;
        let probability =
            |l: usize| if l.abs_diff(k) == 1 { 0.5 * acceptance(target, k, l) } else { 0.0 };
        (0..target.rungs()).map(probability).collect()
    }

    fn draw(&self, target: &mut Conditional<'_>, from: Position, rng: &mut Generator) -> Position {
        let k = from.rung;
        let proposal = if rng.random() { Some(k + 1) } else { k.checked_sub(1) };
        proposal
            .filter(|&l| l < target.rungs() && rng.random::<f64>() < acceptance(target, k, l))
            .map_or(from, |l| from.moved_to(l))
    }
}
