//! The update of one spin, as logic on bits. A set bit is a spin that points down.

use std::ops::{BitAnd, BitOr, BitXor, Not};

use ladderlift_tempering::Model;

use super::{Ising, IsingField};

/// Many spins side by side, none of which is another's neighbour.
pub(super) trait Spins:
    Copy + BitAnd<Output = Self> + BitOr<Output = Self> + BitXor<Output = Self> + Not<Output = Self>
{
}
impl<B> Spins for B where
    B: Copy + BitAnd<Output = B> + BitOr<Output = B> + BitXor<Output = B> + Not<Output = B>
{
}

pub(super) const MOST_CLASSES: usize = 5;

/// Spins in the course of their update.
#[derive(Clone, Copy)]
pub(super) struct Update<B> {
    /// The new spins, if no undecided one turns.
    pub(super) spins: B,
    /// The spins that may yet turn, each by the probability of its class.
    pub(super) undecided: B,
    /// Entry j has the spins whose class is above j.
    pub(super) above: [B; MOST_CLASSES - 1],
}

/// A model whose step updates each spin in turn from its four neighbours.
pub(super) trait Rule:
    Model<Configuration = Vec<i8>> + Copy + Send + Sync + 'static
{
    const CLASSES: usize;
    /// Whether sites are skipped at the β where [`Ising::is_lazy`]. The heat bath has no need of it.
    const MAY_BE_LAZY: bool;

    fn lattice(&self) -> Ising;

    /// The probability that an undecided spin of each class turns.
    fn probabilities(&self, beta: f64) -> [f64; MOST_CLASSES];

    /// Begins the update of those of the `spins` that are `active`. The others stay as they are.
    fn begin<B: Spins>(spins: B, neighbours: [B; 4], active: B) -> Update<B>;

    /// The energy that moves the rung and the observables, from the `unlike` bonds and `down` spins.
    fn values(&self, unlike: u32, down: u32) -> [f64; 5];

    fn energy_quantum(&self) -> Option<f64>;
}

/// Metropolis: a flip that raises the energy by 8 is of class 0, and one by 4 of class 1.
impl Rule for Ising {
    const CLASSES: usize = 2;
    const MAY_BE_LAZY: bool = true;

    fn lattice(&self) -> Ising {
        *self
    }

    fn probabilities(&self, beta: f64) -> [f64; MOST_CLASSES] {
        let gentle = libm::exp(-4.0 * beta);
        [gentle * gentle, gentle, 0.0, 0.0, 0.0]
    }

    #[inline(always)]
    fn begin<B: Spins>(spins: B, [a, b, c, d]: [B; 4], active: B) -> Update<B> {
        // With two or more unlike neighbours the energy does not rise.
        let [one, two, ..] = at_least([spins ^ a, spins ^ b, spins ^ c, spins ^ d]);
        Update { spins: spins ^ (active & two), undecided: active & !two, above: [one; 4] }
    }

    #[inline(always)]
    fn values(&self, unlike: u32, down: u32) -> [f64; 5] {
        let spins = self.spins() as f64;
        let energy = 2.0 * (f64::from(unlike) - spins);
        let [a, b, c, d] = self.densities(energy, spins - 2.0 * f64::from(down));
        [energy, a, b, c, d]
    }

    fn energy_quantum(&self) -> Option<f64> {
        Some(4.0)
    }
}

/// The heat bath: a spin starts up, and its class is the number of its neighbours that are down.
impl Rule for IsingField {
    const CLASSES: usize = 5;
    const MAY_BE_LAZY: bool = false;

    fn lattice(&self) -> Ising {
        self.lattice
    }

    fn probabilities(&self, field: f64) -> [f64; MOST_CLASSES] {
        [4.0, 2.0, 0.0, -2.0, -4.0].map(|around| self.probability_of_up(-(around + field)))
    }

    #[inline(always)]
    fn begin<B: Spins>(spins: B, neighbours: [B; 4], active: B) -> Update<B> {
        Update { spins: spins & !active, undecided: active, above: at_least(neighbours) }
    }

    #[inline(always)]
    fn values(&self, unlike: u32, down: u32) -> [f64; 5] {
        let [bond_energy, _, b, c, d] = self.lattice.values(unlike, down);
        let moment = self.lattice.spins() as f64 - 2.0 * f64::from(down);
        [-self.beta * moment, bond_energy, b, c, d]
    }

    fn energy_quantum(&self) -> Option<f64> {
        None
    }
}

/// Where at least one, two, three and four of the bits are set.
#[inline(always)]
fn at_least<B: Spins>([a, b, c, d]: [B; 4]) -> [B; 4] {
    let (either, both) = ([a | b, c | d], [a & b, c & d]);
    let (each_pair, a_whole_pair) = (either[0] & either[1], both[0] | both[1]);
    [either[0] | either[1], each_pair | a_whole_pair, each_pair & a_whole_pair, both[0] & both[1]]
}
