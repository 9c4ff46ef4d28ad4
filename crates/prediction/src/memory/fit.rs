//! The memory that a pilot shows, with its uncertainty.

use nalgebra::DVector;

use crate::memory::misfit::doubt;
use crate::memory::model::Memory;
use crate::memory::posterior::{Posterior, misfit};
use crate::memory::relaxation::POTENTIAL_PARAMETERS;
use crate::memory::scores::Scores;

const MOST_KNOTS: usize = 8;
/// So many draws stand for the uncertainty.
const VARIATIONS: usize = 8;
/// A memory is kept if it makes the pilot e^this times as probable. Chance gives about 2.
const SIGNIFICANT: f64 = 10.0;
/// A shorter pilot may fail to show a memory that changes τ by a tenth or more.
const ROWS_TO_RULE_OUT: f64 = 5000.0;
/// The draws filter about so many rows in all.
const ROWS_FOR_DRAWS: usize = 10_000_000;

pub struct Fit {
    pub memory: Memory,
    /// Others that fit the pilot too, at even steps of probability from the fastest to the slowest.
    pub variations: Vec<Memory>,
    /// Why the model does not describe the pilot, if it does not.
    pub doubt: Option<String>,
}

impl Fit {
    pub(crate) fn of(scores: &Scores) -> Self {
        let guess = |knots: Vec<f64>| {
            let time = -1.0 / libm::log(scores.persistence().clamp(0.4, 0.99));
            let first = [libm::log(0.7 * time), libm::log(3.0 * time), 0.7, 0.3, 0.3, 0.1];
            let used = if scores.has_kinetic { first.len() } else { POTENTIAL_PARAMETERS };
            Memory { values: DVector::from_vec(first[..used].repeat(knots.len())), knots }
        };
        let same_everywhere = guess(vec![scores.betas[0]]);
        let (constant, _) = Posterior::new(scores, same_everywhere.clone()).peak(same_everywhere);
        let none = Memory::none();
        let is_long = scores.weight * scores.rows() as f64 >= ROWS_TO_RULE_OUT;
        if is_long && misfit(scores, &none) - misfit(scores, &constant) < SIGNIFICANT {
            return Self { doubt: doubt(scores, &none), memory: none, variations: Vec::new() };
        }

        let centre = guess(knots(&scores.betas));
        let start = constant.values.as_slice().repeat(centre.knots.len());
        let start = centre.with(DVector::from_vec(start));
        let posterior = Posterior::new(scores, centre);
        let (memory, curvature) = posterior.peak(start);
        let count = (ROWS_FOR_DRAWS / scores.rows()).clamp(96, 2400);
        let draws = posterior.draws(&memory, curvature, count).into_iter();
        let slowness = |draw: &Memory| -> f64 {
            scores.resistances.iter().map(|&(beta, resistance)| resistance * draw.tau(beta)).sum()
        };
        let mut draws = Vec::from_iter(draws.map(|draw| (slowness(&draw), draw)));
        draws.sort_by(|a, b| a.0.total_cmp(&b.0));
        let middle = |index: usize| draws[(2 * index + 1) * count / (2 * VARIATIONS)].1.clone();
        let variations = (0..VARIATIONS).map(middle).collect();
        Self { doubt: doubt(scores, &memory), memory, variations }
    }

    /// False if the pilot rules out any memory that matters.
    pub(crate) fn has_memory(&self) -> bool {
        !self.variations.is_empty()
    }
}

/// Some of the `betas`, evenly spread, with both ends.
fn knots(betas: &[f64]) -> Vec<f64> {
    let (last, gaps) = (betas.len() - 1, betas.len().min(MOST_KNOTS) - 1);
    (0..=gaps).map(|knot| betas[(knot * last + gaps / 2) / gaps.max(1)]).collect()
}
