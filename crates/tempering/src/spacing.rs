//! How rungs are spread between the ends of a ladder.

use crate::Ladder;

/// The scale on which a ladder's rungs are evenly spaced, or nearly.
#[derive(Clone, Copy, PartialEq)]
pub enum EvenIn {
    Beta,
    Temperature,
    Logarithm,
}

impl EvenIn {
    /// The ladder of a model with temperatures is even in T, unless it is seen to be even in β.
    pub fn guess(betas: &[f64], has_temperatures: bool) -> Self {
        let last = betas.len() - 1;
        let unevenness =
            (last as f64 * (betas[1] - betas[0]) / (betas[last] - betas[0]) - 1.0).abs();
        if has_temperatures && (last == 1 || unevenness > 1e-6) {
            Self::Temperature
        } else {
            Self::Beta
        }
    }

    /// So many `rungs` over the range of these `betas`, spread as they are.
    pub fn respaced(self, betas: &[f64], rungs: usize) -> Vec<f64> {
        if rungs == betas.len() {
            return betas.into();
        }
        type Map = fn(f64) -> f64;
        let (to_scale, from_scale): (Map, Map) = match self {
            Self::Beta => (|beta| beta, |beta| beta),
            Self::Temperature => (f64::recip, f64::recip),
            Self::Logarithm => (libm::log, libm::exp),
        };
        let last = betas.len() - 1;
        let at = |place: f64| {
            let below = (place as usize).min(last - 1);
            let share = place - below as f64;
            from_scale(to_scale(betas[below]) * (1.0 - share) + to_scale(betas[below + 1]) * share)
        };
        let mut respaced: Vec<f64> =
            Ladder::evenly_spaced(0.0, last as f64, rungs).into_iter().map(at).collect();
        (respaced[0], respaced[rungs - 1]) = (betas[0], betas[last]);
        respaced
    }
}
