//! The flip of Sakai and Hukushima, SH1: Λ = Σ_l T(k → l, −ε).
//!
//! A move and a flip must fit in probability 1 together, so the moves are scaled down:
//! by ½ for IMH, and for IGS and IMGS to Θ = (1 + δε·sgn(l − k))/2.

use rand::RngExt;

use super::{Delta, gibbs, metropolis, metropolised_gibbs};
use crate::{Conditional, Generator, Kernel, Position};

pub(super) fn of_metropolis(delta: Delta) -> Box<dyn Kernel> {
    Box::new(Halved(metropolis::kernel(delta)))
}

pub(super) fn of_gibbs(delta: Delta) -> Box<dyn Kernel> {
    Box::new(Skewed { reversible: gibbs::kernel(Delta::ZERO), delta })
}

pub(super) fn of_metropolised_gibbs(delta: Delta) -> Box<dyn Kernel> {
    Box::new(Skewed { reversible: metropolised_gibbs::kernel(Delta::ZERO), delta })
}

/// Half the time it tries the lifted kernel's move, and else it flips if the other direction would move.
struct Halved(Box<dyn Kernel>);

impl Kernel for Halved {
    fn moves(&self, target: &mut Conditional<'_>, from: Position) -> Vec<f64> {
        self.0.moves(target, from).into_iter().map(|chance| 0.5 * chance).collect()
    }

    fn flip(&self, _: f64, leaving_if_flipped: f64) -> f64 {
        leaving_if_flipped
    }

    fn draw(&self, target: &mut Conditional<'_>, from: Position, rng: &mut Generator) -> Position {
        let tried = if rng.random() { from } else { from.flipped() };
        match self.0.draw(target, tried, rng).rung {
            rung if rung == from.rung => from,
            rung if tried == from => from.moved_to(rung),
            _ => from.flipped(),
        }
    }
}

/// Θ(ε) + Θ(−ε) = 1, so each move of the reversible kernel is either made or turned into a flip.
struct Skewed {
    reversible: Box<dyn Kernel>,
    delta: Delta,
}

impl Skewed {
    fn theta(&self, from: Position, to: usize) -> f64 {
        0.5 + if from.faces(to) { 0.5 } else { -0.5 } * self.delta.get()
    }
}

impl Kernel for Skewed {
    fn moves(&self, target: &mut Conditional<'_>, from: Position) -> Vec<f64> {
        let moves = self.reversible.moves(target, from).into_iter().enumerate();
        moves.map(|(rung, chance)| self.theta(from, rung) * chance).collect()
    }

    fn flip(&self, _: f64, leaving_if_flipped: f64) -> f64 {
        leaving_if_flipped
    }

    fn draw(&self, target: &mut Conditional<'_>, from: Position, rng: &mut Generator) -> Position {
        let to = self.reversible.draw(target, from, rng);
        if to == from || rng.random::<f64>() < self.theta(from, to.rung) {
            to
        } else {
            from.flipped()
        }
    }
}
