//! The model's own error, where the energy's relaxation changes quickly along the ladder.
//!
//! The model gives each rung one speed of relaxation. But a rung's energies spread over those of its
//! neighbours, and really relax at their speeds. Let s be the change of ln τ over one standard
//! deviation of the energy. The fault is of second order in s, and large across a transition.

use crate::density::quantiles::Quantiles;
use crate::memory::fit::Fit;
use crate::memory::model::Memory;

/// Times s², or times s beyond 1, it is about the fault that real runs show. See `docs/predictions/model.md`.
const USUAL_FAULT: f64 = 1.5;

impl Fit {
    /// The relative error of what the memory adds to an ideal time, from the quantiles on a `fine` ladder.
    pub(crate) fn structural_error(&self, fine: &Quantiles) -> f64 {
        let taus =
            |memory: &Memory| Vec::from_iter(fine.betas.iter().map(|&beta| memory.tau(beta)));
        let (fitted, widths) = (taus(&self.memory), Vec::from_iter(fine.widths()));
        // A gap at the place x in (0, 1) counts by the flow x·(1 − x), and by the time to cross it.
        let mean_square_slope = |logs: Vec<f64>| {
            let (mut sum, mut total) = (0.0, 0.0);
            for (gap, &width) in widths.iter().enumerate().filter(|(_, width)| **width > 0.0) {
                let place = (gap as f64 + 0.5) / widths.len() as f64;
                let weight = place * (1.0 - place) * (fitted[gap] + fitted[gap + 1]) * width;
                sum += weight * ((logs[gap + 1] - logs[gap]) / width).powi(2);
                total += weight;
            }
            sum / total
        };
        // Chance alone gives a short pilot some slope, and the fit's own error holds that already.
        let of_chance = |other: &Memory| {
            let ratios = taus(other).into_iter().zip(&fitted).map(|(own, fitted)| own / fitted);
            mean_square_slope(ratios.map(libm::log).collect()) / self.variations.len() as f64
        };
        let chance: f64 = self.variations.iter().map(of_chance).sum();
        let whole = mean_square_slope(fitted.iter().copied().map(libm::log).collect());
        let square = (whole - chance).max(0.0);
        USUAL_FAULT * square.min(square.sqrt())
    }
}
