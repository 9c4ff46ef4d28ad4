//! A tempering run in memory, and its blocks.

mod blocking;
mod potentials;

use std::ops::Range;

pub(crate) use blocking::typical_length;
pub use blocking::{Blocking, ENOUGH_CHAINS};
pub use potentials::Potentials;

/// Each row's rung and energy, chain after chain.
pub struct Tempered<'a> {
    /// The β rise, and some may have no rows.
    pub betas: Vec<f64>,
    pub rungs: Vec<u32>,
    /// The whole energy that the rungs sampled: U, with any pV and any bias.
    pub energies: &'a [f64],
    /// The reduced potentials, unless they are β times the energy. The β then only name the rungs,
    /// and there is no bias.
    pub potentials: Option<Potentials<'a>>,
    /// Each row's bias, which reweighting takes out.
    pub bias: Option<&'a [f64]>,
    /// Each row's pV, which a total energy does not hold.
    pub work: Option<&'a [f64]>,
    /// Whether some energies at β = 0 stand for infinite ones.
    pub has_forbidden: bool,
    pub chains: Vec<Range<usize>>,
    /// So many chains in a row are the replicas of one ensemble; 1 if the chains are independent.
    pub replicas: usize,
    /// k_B in the unit of the energies, if the rungs were given in kelvin.
    pub boltzmann: Option<f64>,
}

/// The rows of chains of these `lengths`, laid one after another.
pub fn end_to_end(lengths: impl Iterator<Item = usize>) -> Vec<Range<usize>> {
    let rows = |end: &mut usize, length| Some(std::mem::replace(end, *end + length)..*end);
    lengths.scan(0, rows).collect()
}

/// The temperature of `beta`, rounded so that one that was given comes back as it was.
pub fn kelvin(beta: f64, boltzmann: Option<f64>) -> Option<f64> {
    boltzmann.map(|boltzmann| (1e9 / (boltzmann * beta)).round() / 1e9)
}

impl Tempered<'_> {
    /// Whether these are plain runs, each at one temperature.
    pub fn is_plain(&self) -> bool {
        let stays = |rows: &[u32]| rows.windows(2).all(|pair| pair[0] == pair[1]);
        self.chains.iter().all(|chain| stays(&self.rungs[chain.clone()]))
    }

    /// The temperature in kelvin, if the rungs were given so.
    pub fn temperature(&self, beta: f64) -> Option<f64> {
        kelvin(beta, self.boltzmann)
    }

    /// "300 K", "β = 0.4" or "state 2".
    pub fn name(&self, beta: f64) -> String {
        if self.potentials.is_some()
            && self.betas.iter().zip(0..).all(|(&own, rung)| own == f64::from(rung))
        {
            return format!("state {beta}");
        }
        let short = |value: f64| format!("{value:.5e}").parse().unwrap_or(value);
        self.temperature(beta)
            .map_or(format!("β = {}", short(beta)), |kelvin| format!("{} K", short(kelvin)))
    }
}
