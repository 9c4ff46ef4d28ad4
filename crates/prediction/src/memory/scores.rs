//! A pilot's rows, as the standard normal numbers that the model speaks of.

use ladderlift_tempering::Generator;
use rand::{RngExt, SeedableRng};

use crate::density::quantiles::{Place, Quantiles};

/// Longer series are cut, so that threads share the work.
const LONGEST_PIECE: usize = 4096;

/// Rows of one chain that lie one rung move apart. A row's rung is the one at which its steps ran.
pub(crate) struct Stretch {
    pub(crate) rungs: Vec<u32>,
    pub(crate) energies: Vec<f64>,
    /// The kinetic energy, with mean 0 and variance 1 on every rung.
    pub(crate) kinetic: Option<Vec<f64>>,
}

pub(crate) struct Row {
    pub(crate) rung: usize,
    /// z of the row before, on this row's rung.
    pub(crate) start: f64,
    pub(crate) z: f64,
    pub(crate) kinetic: f64,
}

/// The normal scores z of a pilot's energies.
pub(crate) struct Scores {
    pub(crate) betas: Vec<f64>,
    pub(crate) resistances: Vec<(f64, f64)>,
    pub(crate) pieces: Vec<Vec<Row>>,
    pub(crate) has_kinetic: bool,
    /// What a row counts for. It is below 1 if several stretches cover the same time.
    pub(crate) weight: f64,
}

impl Scores {
    /// `interleaved` of the `stretches` at a time are taken from the same run, each with another offset.
    pub(crate) fn new(quantiles: &Quantiles, stretches: &[Stretch], interleaved: usize) -> Self {
        let (mut rng, mut pieces) = (Generator::seed_from_u64(0), Vec::new());
        for stretch in stretches {
            let place = |&energy: &f64| Place {
                level: quantiles.nearest_level(energy),
                within: rng.random(),
            };
            let places = Vec::from_iter(stretch.energies.iter().map(place));
            let row = |index: usize| {
                let rung = stretch.rungs[index] as usize;
                Row {
                    rung,
                    start: quantiles.normal(rung, places[index.saturating_sub(1)]),
                    z: quantiles.normal(rung, places[index]),
                    kinetic: stretch.kinetic.as_ref().map_or(0.0, |all| all[index]),
                }
            };
            for first in (0..places.len()).step_by(LONGEST_PIECE) {
                pieces.push((first..places.len().min(first + LONGEST_PIECE)).map(row).collect());
            }
        }
        let has_kinetic = stretches.iter().all(|stretch| stretch.kinetic.is_some());
        Self {
            betas: quantiles.betas.clone(),
            resistances: quantiles.resistances(),
            pieces,
            has_kinetic,
            weight: 1.0 / interleaved as f64,
        }
    }

    pub(crate) fn rows(&self) -> usize {
        self.pieces.iter().map(Vec::len).sum()
    }

    /// The correlation of z before and after one iteration's steps.
    pub(crate) fn persistence(&self) -> f64 {
        let later = self.pieces.iter().flat_map(|piece| &piece[1..]);
        later.map(|row| row.start * row.z).sum::<f64>() / self.rows() as f64
    }
}
