//! The Ising lattice, as the paper defines it.

mod bits;
mod coins;
mod diagonals;
mod field;
mod kaufman;
pub mod onsager;
mod register;
mod rule;
mod spare;
mod vector;
mod word;

pub use field::IsingField;
use ladderlift_tempering::{Engine, Generator, InstructionSet, Model, Origin};
use rand::RngExt;

use crate::ParameterError;

/// H = −Σ σ_i σ_j on a periodic square lattice. A step is one sequential Metropolis sweep.
///
/// That sweep always makes a flip that costs nothing, and so has closed cycles of states. Where those
/// matter, the sweep [is lazy](Self::is_lazy).
#[derive(Clone, Copy, Debug)]
pub struct Ising {
    side: usize,
}

impl Ising {
    /// The lattice of `side` × `side` spins.
    pub fn new(side: usize) -> Result<Self, ParameterError> {
        if (2..=1024).contains(&side) {
            Ok(Self { side })
        } else {
            Err(ParameterError { name: "side", allowed: "from 2 to 1024" })
        }
    }

    /// The number of spins, N.
    pub fn spins(&self) -> usize {
        self.side * self.side
    }

    /// Whether a sweep at `beta` skips each site with probability ½, which makes it ergodic.
    ///
    /// The cycles hold a quarter of the states at side 2, 10⁻⁶ at side 5, and under 3·10⁻⁹ from side 6.
    /// At β = 0 every spin would flip in every sweep, and near it nearly every spin.
    pub fn is_lazy(&self, beta: f64) -> bool {
        self.side < 6 || beta < 0.1
    }

    /// The vector engine: one chain a bit, or for few chains one site a bit.
    #[inline(never)]
    pub fn engine(self, instructions: InstructionSet) -> Box<dyn Engine> {
        Box::new(vector::LatticeEngine { rule: self, instructions })
    }

    /// The periodic neighbours of a row or a column.
    #[inline(always)]
    fn around(&self, index: usize) -> [usize; 2] {
        [
            if index == 0 { self.side - 1 } else { index - 1 },
            if index + 1 == self.side { 0 } else { index + 1 },
        ]
    }

    /// The sum of the four spins around a site.
    #[inline(always)]
    fn neighbours(&self, spins: &[i8], row: usize, column: usize) -> i8 {
        let ([up, down], [left, right]) = (self.around(row), self.around(column));
        let at = |row: usize, column: usize| spins[row * self.side + column];
        at(up, column) + at(down, column) + at(row, left) + at(row, right)
    }

    /// The observables, from the energy and the sum of the spins.
    #[inline(always)]
    fn densities(&self, energy: f64, moment: f64) -> [f64; 4] {
        let spins = self.spins() as f64;
        let magnetisation = moment / spins;
        [energy / spins, magnetisation, magnetisation.abs(), moment * magnetisation]
    }
}

impl Model for Ising {
    type Configuration = Vec<i8>;

    fn start(&self, origin: Origin, rng: &mut Generator) -> Vec<i8> {
        // An ordered start: a quench from disorder can freeze into stripes.
        vec![if origin == Origin::Random && rng.random() { -1 } else { 1 }; self.spins()]
    }

    fn step(&self, spins: &mut Vec<i8>, beta: f64, rng: &mut Generator) {
        let (side, is_lazy) = (self.side, self.is_lazy(beta));
        for row in 0..side {
            for column in 0..side {
                if is_lazy && rng.random() {
                    continue;
                }
                let field = self.neighbours(spins, row, column);
                let rise = f64::from(2 * spins[row * side + column] * field);
                if rise <= 0.0 || rng.random::<f64>() < (-beta * rise).exp() {
                    spins[row * side + column] *= -1;
                }
            }
        }
    }

    fn energy(&self, spins: &Vec<i8>) -> f64 {
        let side = self.side;
        let bonds = |site: usize| {
            let (row, column) = (site / side, site % side);
            let (down, right) = (self.around(row)[1], self.around(column)[1]);
            f64::from(spins[site] * (spins[down * side + column] + spins[row * side + right]))
        };
        -(0..self.spins()).map(bonds).sum::<f64>()
    }

    fn observables(&self) -> Vec<String> {
        ["energy_density", "magnetisation", "abs_magnetisation", "susceptibility"]
            .map(String::from)
            .into()
    }

    fn observe(&self, spins: &Vec<i8>, values: &mut [f64]) {
        let moment = spins.iter().copied().map(f64::from).sum();
        values.copy_from_slice(&self.densities(self.energy(spins), moment));
    }
}
