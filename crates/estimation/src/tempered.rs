//! A tempering run in memory, and its blocks.

use std::ops::Range;

use ladderlift_reweighting::{Error, Histogram};

use crate::blocking::{Blocking, typical_length};
use crate::density::Density;
use crate::residuals::{Company, residual_time};

/// Each row's rung and energy, chain after chain.
pub struct Tempered<'a> {
    /// They rise, and some may have no rows.
    pub betas: Vec<f64>,
    pub rungs: Vec<u32>,
    /// The whole energy that the rungs sampled: U, with any pV and any bias.
    pub energies: &'a [f64],
    /// Each row's bias, which reweighting takes out.
    pub bias: Option<&'a [f64]>,
    /// Each row's pV, which a total energy does not hold.
    pub work: Option<&'a [f64]>,
    pub chains: Vec<Range<usize>>,
    /// So many chains in a row are the replicas of one ensemble; 1 if the chains are independent.
    pub replicas: usize,
    /// k_B in the unit of the energies, if the rungs were given in kelvin.
    pub boltzmann: Option<f64>,
}

/// The blocks of a run, fitted to the slowest of some of its series.
pub struct Blocks {
    pub blocking: Blocking,
    pub(crate) of_rows: Vec<u32>,
    pub(crate) tau: f64,
    pub(crate) doubts: Vec<String>,
}

/// The temperature of `beta`, rounded so that one that was given comes back as it was.
pub fn kelvin(beta: f64, boltzmann: Option<f64>) -> Option<f64> {
    boltzmann.map(|boltzmann| (1e9 / (boltzmann * beta)).round() / 1e9)
}

impl Tempered<'_> {
    /// For errors of these `series`, each with its name. The energies should be among them.
    pub fn blocks(&self, series: &[(String, &[f64])]) -> Blocks {
        self.blocks_of_named(series, &[])
    }

    /// The same for chains with these `names`, by which a doubt calls any that disagrees with the others.
    pub fn blocks_of_named(&self, series: &[(String, &[f64])], names: &[String]) -> Blocks {
        let (mut tau, mut doubts) = (0.0f64, Vec::new());
        for (name, values) in series {
            let (own, doubt) = residual_time(
                values,
                &self.rungs,
                &self.chains,
                Company { names, replicas: self.replicas },
            );
            tau = tau.max(own);
            doubts.extend(
                doubt.map(|doubt| format!("the errors are unreliable, by `{name}`: {doubt}")),
            );
        }
        let blocking = Blocking::fitted(&self.rungs, &self.chains, self.replicas, tau);
        if doubts.is_empty() && blocking.is_too_fine(typical_length(&self.chains), tau) {
            doubts.push(format!(
                "the errors are unreliable: the chains are short against τ = {tau:.0} rows; run longer"
            ));
        }
        Blocks { blocking, of_rows: blocking.of_rows(&self.chains), tau, doubts }
    }

    pub fn density(&self, blocks: &Blocks) -> Result<Density, Error> {
        let count = blocks.of_rows.iter().max().map_or(0, |&last| last as usize + 1);
        let mut histogram = Histogram::new(&self.betas, count, 0);
        for ((&block, &rung), &energy) in blocks.of_rows.iter().zip(&self.rungs).zip(self.energies)
        {
            histogram.add(block as usize, rung as usize, energy, &[]);
        }
        Density::solve(histogram, &self.betas)
    }

    /// The temperature in kelvin, if the rungs were given so.
    pub fn temperature(&self, beta: f64) -> Option<f64> {
        kelvin(beta, self.boltzmann)
    }

    /// "300 K" or "β = 0.4".
    pub fn name(&self, beta: f64) -> String {
        let short = |value: f64| format!("{value:.5e}").parse().unwrap_or(value);
        self.temperature(beta)
            .map_or(format!("β = {}", short(beta)), |kelvin| format!("{} K", short(kelvin)))
    }
}
