//! Parallel tempering: one replica on each rung, and swaps between neighbours.
//!
//! The two schemes are those of Syed, Bouchard-Côté, Deligiannidis and Doucet (J. R. Stat. Soc. B 84, 321, 2022).

use rand::RngExt;

use crate::{Direction, Generator, Position};

/// A rule for swapping the rungs of an ensemble's replicas. It needs no weights.
pub trait Exchange: Send + Sync {
    /// Whether to try the pairs (0, 1), (2, 3), … and not (1, 2), (3, 4), …, given whose turn it is.
    fn tries_even_pairs(&self, are_due: bool, rng: &mut Generator) -> bool;

    /// The probability to swap two replicas. The one with the lower β comes first.
    fn acceptance(&self, betas: [f64; 2], energies: [f64; 2]) -> f64 {
        libm::exp(((betas[1] - betas[0]) * (energies[1] - energies[0])).min(0.0))
    }
}

/// The usual rules of exchange.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Swaps {
    /// Deterministic even–odd: the two sets of pairs take turns, so a replica keeps its direction.
    Deo,
    /// Stochastic even–odd: a coin picks the set. This is the reversible form.
    Seo,
}

impl Swaps {
    pub fn all() -> &'static [Self] {
        &[Self::Deo, Self::Seo]
    }

    /// The rule of this name, in any letter case.
    pub fn named(name: &str) -> Option<Self> {
        Self::all().iter().copied().find(|swaps| swaps.name().eq_ignore_ascii_case(name))
    }

    /// The name, in lower case.
    pub fn name(self) -> &'static str {
        match self {
            Self::Deo => "deo",
            Self::Seo => "seo",
        }
    }
}

impl Exchange for Swaps {
    fn tries_even_pairs(&self, are_due: bool, rng: &mut Generator) -> bool {
        match self {
            Self::Deo => are_due,
            Self::Seo => rng.random(),
        }
    }
}

impl dyn Exchange + '_ {
    /// One round of swaps among `replicas`, of which one stands on each of the `betas`.
    ///
    /// Each then faces the neighbour whose turn is next. `energy` gives that of a replica between two
    /// β, and `holders` is room to work in.
    pub fn swap(
        &self,
        betas: &[f64],
        replicas: &mut [Position],
        energy: impl Fn(usize, [f64; 2]) -> f64,
        holders: &mut Vec<usize>,
        rng: &mut Generator,
    ) {
        holders.resize(betas.len(), 0);
        replicas.iter().enumerate().for_each(|(replica, at)| holders[at.rung] = replica);
        let is_even = self.tries_even_pairs(replicas[holders[0]].direction == Direction::Up, rng);
        for lower in (usize::from(!is_even)..betas.len() - 1).step_by(2) {
            let pair = [holders[lower], holders[lower + 1]];
            let betas = [betas[lower], betas[lower + 1]];
            if rng.random::<f64>() < self.acceptance(betas, pair.map(|own| energy(own, betas))) {
                (replicas[pair[0]].rung, replicas[pair[1]].rung) = (lower + 1, lower);
            }
        }
        replicas.iter_mut().for_each(|at| *at = Position::in_pairs(at.rung, !is_even));
    }
}

impl Position {
    /// The position on `rung` that faces its partner in the even pairs, or else in the odd ones.
    pub fn in_pairs(rung: usize, are_even: bool) -> Self {
        Self::new(
            rung,
            if rung.is_multiple_of(2) == are_even { Direction::Up } else { Direction::Down },
        )
    }
}
