//! The flip of Sakai and Hukushima, SH1: Λ = Σ_l T(k → l, −ε).
//!
//! A move and a flip must fit in probability 1 together, so the moves are scaled down:
//! by ½ for IMH, and for IGS and IMGS to Θ = (1 + δε·sgn(l − k))/2.

use rand::RngExt;

use super::{Build, Delta, gibbs, metropolis, metropolised_gibbs};
use crate::{Conditional, Generator, Kernel, Position};

pub(super) fn of_metropolis(delta: Delta) -> Box<dyn Kernel> {
    Box::new(Halved(metropolis::kernel(delta)))
}

pub(super) fn of_gibbs(delta: Delta) -> Box<dyn Kernel> {
    Skewed::of(gibbs::kernel, delta)
}

pub(super) fn of_metropolised_gibbs(delta: Delta) -> Box<dyn Kernel> {
    Skewed::of(metropolised_gibbs::kernel, delta)
}

fn scaled(moves: Vec<f64>, scale: f64) -> Vec<f64> {
    moves.into_iter().map(|probability| scale * probability).collect()
}

/// Half the time it tries the lifted kernel's move, and else it flips if the other direction would move.
struct Halved(Box<dyn Kernel>);

impl Kernel for Halved {
    fn moves(&self, target: &mut Conditional<'_>, from: Position) -> Vec<f64> {
        scaled(self.0.moves(target, from), 0.5)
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
    lifted: Box<dyn Kernel>,
    reversible: Box<dyn Kernel>,
    delta: Delta,
}

impl Skewed {
    fn of(build: Build, delta: Delta) -> Box<dyn Kernel> {
        Box::new(Self { lifted: build(delta), reversible: build(Delta::ZERO), delta })
    }

    fn theta(&self, from: Position, to: usize) -> f64 {
        0.5 + if from.faces(to) { 0.5 } else { -0.5 } * self.delta.get()
    }
}

impl Kernel for Skewed {
    fn moves(&self, target: &mut Conditional<'_>, from: Position) -> Vec<f64> {
        scaled(self.lifted.moves(target, from), 0.5 * (1.0 + self.delta.get()))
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
