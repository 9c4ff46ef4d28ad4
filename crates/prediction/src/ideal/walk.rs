//! Metropolis steps in one coordinate, on a grid, and the few modes that outlast Γ of them.
//!
//! The modes' coefficients are the unknowns. Moves between near rungs make a band matrix, whose
//! factors solve the neighbour kernels and precondition the iterative solve of the Gibbs kernels.

use std::f64::consts::TAU;

use fearless_simd::{Level, dispatch};
use ladderlift_tempering::Generator;
use rand::{RngExt, SeedableRng};
use rayon::prelude::*;

use crate::ideal::dynamics::{Point, even_ladder};
use crate::linear::vector::{add_products, add_scaled, dot, orthonormalise};
use crate::{Dynamics, Error};

/// Proposals reach this many standard deviations.
const REACH: f64 = 5.5;
/// A mode is dropped if Γ steps shrink it below this.
const NEGLIGIBLE: f64 = 1e-7;
/// The rungs times the square of the modes, to which the band matrix is proportional.
const MOST_ENTRIES: usize = 1 << 19;
const MOST_POINTS: f64 = 2000.0;
/// The points times the square of the rungs, to which the kept rows of a kernel are proportional.
const MOST_MOVES: f64 = 1.1e8;
/// Multiplications for one mode of all rungs.
const MOST_WORK: f64 = 1e10;

/// A walk with Gaussian proposals in a potential, on an even grid about x = 0.
#[derive(Clone, Debug)]
pub struct Walk {
    coordinates: Vec<f64>,
    energies: Vec<f64>,
    /// The probability of proposing a jump of 1, 2, … points to the right.
    proposals: Vec<f64>,
}

impl Walk {
    /// Points `spacing` apart within |x| < `extent`, and proposals of standard deviation `step`.
    pub fn new(
        potential: impl Fn(f64) -> f64,
        step: f64,
        extent: f64,
        spacing: f64,
    ) -> Result<Self, Error> {
        let half = (extent / spacing).ceil();
        if !(2.0..=MOST_POINTS).contains(&(2.0 * half)) {
            return Err(Error::TooLarge("its grid would have more than 2000 points"));
        }
        let coordinates: Vec<f64> =
            (0..2 * half as usize).map(|point| (point as f64 + 0.5 - half) * spacing).collect();
        let energies = coordinates.iter().map(|&x| potential(x)).collect();
        let unit = spacing / step;
        let density = |jump| unit * libm::exp(-0.5 * (jump as f64 * unit).powi(2)) / TAU.sqrt();
        let longest = ((REACH / unit) as usize).min(coordinates.len() - 1);
        Ok(Self { coordinates, energies, proposals: (1..=longest).map(density).collect() })
    }

    /// The dynamics of `steps` steps an iteration, on the ladder of `betas`.
    pub fn dynamics(&self, betas: &[f64], steps: u64) -> Result<Dynamics, Error> {
        let entries = self.energies.len() * (2 * self.proposals.len() + 1);
        if self.energies.len() as f64 * (betas.len() as f64).powi(2) > MOST_MOVES {
            return Err(Error::TooLarge("it has too many rungs for its grid"));
        } else if (entries * betas.len()) as f64 * steps as f64 > MOST_WORK {
            return Err(Error::TooLarge("an iteration has too many steps"));
        }
        let levels: Vec<(f64, f64)> = self.energies.iter().map(|&energy| (energy, 0.0)).collect();
        let ladder = even_ladder(&levels, betas)?;
        let most_modes = (MOST_ENTRIES / betas.len()).isqrt().max(64);
        let at_rung = |(&beta, &weight): (&f64, &f64)| {
            let root = |energy: &f64| libm::exp(0.5 * (weight - beta * energy));
            Modes::of(&self.step(beta), self.energies.iter().map(root).collect(), steps, most_modes)
        };
        let rungs: Vec<Modes> =
            betas.par_iter().zip(ladder.weights()).map(at_rung).collect::<Result<_, _>>()?;

        let rank = rungs.iter().map(|modes| modes.basis.len()).max().unwrap_or(1);
        let point = |index: usize| {
            let entries = rungs.iter().flat_map(|modes| (0..rank).map(move |m| modes.at(m, index)));
            let (weighted_modes, images) = entries.unzip();
            let (energy, coordinate) = (self.energies[index], Some(self.coordinates[index]));
            Point { energy, coordinate, weighted_modes, images }
        };
        let mut points: Vec<Point> = (0..self.energies.len()).map(point).collect();
        points.sort_by(|a, b| a.energy.total_cmp(&b.energy));
        Ok(Dynamics::new(ladder, points, rank))
    }

    /// One step, made symmetric: √π_i·M_ij/√π_j = q_ij·exp(−β|U_i − U_j|/2).
    fn step(&self, beta: f64) -> Step {
        let mut staying = vec![1.0; self.energies.len()];
        let mut diagonals = Vec::new();
        for (jump, proposal) in (1..).zip(&self.proposals) {
            let entry = |left: usize| {
                let rise = self.energies[left + jump] - self.energies[left];
                let root = libm::exp(-0.5 * beta * rise.abs());
                let (low, high) =
                    if rise > 0.0 { (left, left + jump) } else { (left + jump, left) };
                staying[low] -= proposal * root * root;
                staying[high] -= proposal;
                proposal * root
            };
            diagonals.push((0..self.energies.len() - jump).map(entry).collect());
        }
        Step { staying, diagonals }
    }
}

struct Step {
    staying: Vec<f64>,
    diagonals: Vec<Vec<f64>>,
}

impl Step {
    #[inline(always)]
    fn repeat(&self, steps: u64, mut vector: Vec<f64>) -> Vec<f64> {
        let mut result = vec![0.0; vector.len()];
        for _ in 0..steps {
            result.fill(0.0);
            add_products(&mut result, &self.staying, &vector);
            for (jump, diagonal) in (1..).zip(&self.diagonals) {
                add_products(&mut result, diagonal, &vector[jump..]);
                add_products(&mut result[jump..], diagonal, &vector);
            }
            std::mem::swap(&mut vector, &mut result);
        }
        vector
    }
}

/// √π·u and √π·v of one rung.
struct Modes {
    basis: Vec<Vec<f64>>,
    images: Vec<Vec<f64>>,
}

impl Modes {
    /// Adds what Γ steps leave of one random vector after another, until that is nothing new.
    fn of(step: &Step, roots: Vec<f64>, steps: u64, most: usize) -> Result<Self, Error> {
        let advance = |vector| dispatch!(Level::new(), _ => step.repeat(steps, vector));
        let (mut basis, mut rng) = (vec![roots], Generator::seed_from_u64(0));
        let mut misses = 0;
        // One vector alone might lack a mode by chance.
        while misses < 2 {
            let mut next = advance(basis[0].iter().map(|_| rng.random::<f64>() - 0.5).collect());
            if orthonormalise(&mut next, &basis)[basis.len()] < NEGLIGIBLE {
                misses += 1;
            } else if basis.len() == most {
                return Err(Error::TooLarge("an iteration has too few steps"));
            } else {
                basis.push(next);
            }
        }
        let mut images = vec![basis[0].clone()];
        for mode in &basis[1..] {
            let mut image = advance(mode.clone());
            // Rounding must not leak into the stationary mode, which never decays.
            let leak = dot(&image, &basis[0]);
            add_scaled(&mut image, -leak, &basis[0]);
            images.push(image);
        }
        Ok(Self { basis, images })
    }

    /// π·u and v of one mode at one point; 0 where there is no such mode, or π vanishes.
    fn at(&self, mode: usize, point: usize) -> (f64, f64) {
        let root = self.basis[0][point];
        match self.basis.get(mode) {
            Some(_) if mode == 0 => (root * root, 1.0),
            Some(basis) if root > 1e-100 => (root * basis[point], self.images[mode][point] / root),
            _ => (0.0, 0.0),
        }
    }
}
