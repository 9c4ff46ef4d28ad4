//! Whether neighbouring rungs overlap, judged by the energies of the pilot.
//!
//! Suppose that every energy on one rung exceeds every energy on the next by ΔE. Then, whatever
//! the weights, the odds of a move up and of a move down multiply to at most exp(−Δβ·ΔE). The
//! rounds cannot show this: bad weights also trap chains, and Wang–Landau forces them across.

use serde::{Deserialize, Serialize};

/// A rung with fewer measurements is passed over.
const FEWEST_SAMPLES: f64 = 8.0;
/// A rung's energies reach at least so many standard deviations, even if none was seen there.
const REACH: f64 = 3.0;
/// There is a gap if Δβ·ΔE exceeds this. For normal energies, under 1 move in 500 is then accepted,
const NARROWEST: f64 = 1.0;
/// and here under 1 in 30 000.
const HOPELESS: f64 = 20.0;
/// The Δβ·σ of neighbours that accept a third of their moves, where σ is the spread of the energy.
const GOOD_SPACING: f64 = 2.0;

/// Two rungs between which the energies do not overlap.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Gap {
    /// The rungs. They are neighbours, unless the pilot had no chain on those between them.
    pub rungs: [usize; 2],
    /// Roughly how many more rungs are needed between them.
    pub missing_rungs: usize,
    /// Whether no search could succeed, so that it ends after its first round.
    pub is_hopeless: bool,
}

/// A summary of the energies of one chain, or of one rung.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Energies {
    count: f64,
    mean: f64,
    /// The sum of the squared deviations from the mean.
    squares: f64,
    lowest: f64,
    highest: f64,
}

impl Energies {
    pub(crate) fn add(&mut self, energy: f64) {
        let one = Self { count: 1.0, mean: energy, squares: 0.0, lowest: energy, highest: energy };
        *self = self.with(one);
    }

    fn with(self, other: Self) -> Self {
        if self.count == 0.0 || other.count == 0.0 {
            return if self.count == 0.0 { other } else { self };
        }
        let (count, shift) = (self.count + other.count, other.mean - self.mean);
        Self {
            count,
            mean: self.mean + shift * other.count / count,
            squares: self.squares
                + other.squares
                + shift * shift * self.count * other.count / count,
            lowest: self.lowest.min(other.lowest),
            highest: self.highest.max(other.highest),
        }
    }

    /// The middle of their range, and half its width.
    fn range(self) -> (f64, f64) {
        // Few samples may understate the spread.
        let reach =
            REACH * (1.0 + FEWEST_SAMPLES / self.count) * (self.squares / self.count).sqrt();
        let (low, high) = (self.lowest.min(self.mean - reach), self.highest.max(self.mean + reach));
        (low.midpoint(high), (high - low) / 2.0)
    }
}

/// The gaps that the pilot's `chains` show, each of which stayed on one rung.
pub(crate) fn gaps(betas: &[f64], chains: impl Iterator<Item = (usize, Energies)>) -> Vec<Gap> {
    let mut by_rung = vec![Energies::default(); betas.len()];
    chains.for_each(|(rung, own)| by_rung[rung] = by_rung[rung].with(own));
    let measured =
        Vec::from_iter((0..betas.len()).filter(|&rung| by_rung[rung].count >= FEWEST_SAMPLES));
    let gap = |pair: &[usize]| {
        let (hot, cold) = (pair[0], pair[1]);
        let ((upper, upper_reach), (lower, lower_reach)) =
            (by_rung[hot].range(), by_rung[cold].range());
        // Rungs without a chain get the benefit of the doubt: they divide the energies evenly.
        let steps = (cold - hot) as f64;
        let spacings = betas[hot..=cold].windows(2).map(|pair| pair[1] - pair[0]);
        let width = spacings.fold(f64::INFINITY, f64::min)
            * ((upper - lower) / steps - upper_reach - lower_reach);
        // This is Δβ·σ, since the mean energy falls with β at the rate σ².
        let distance =
            ((betas[cold] - betas[hot]) * (by_rung[hot].mean - by_rung[cold].mean)).sqrt();
        let missing_rungs = ((distance / GOOD_SPACING).ceil() - steps).max(1.0) as usize;
        (width > NARROWEST).then_some(Gap {
            rungs: [hot, cold],
            missing_rungs,
            is_hopeless: width > HOPELESS,
        })
    };
    measured.windows(2).filter_map(gap).collect()
}
