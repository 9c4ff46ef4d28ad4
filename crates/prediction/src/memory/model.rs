//! The relaxation as a function of β.

use nalgebra::DVector;

use crate::memory::relaxation::{Parameters, Relaxation};

/// Parameters at a few β, the knots, and linear between them.
#[derive(Clone)]
pub struct Memory {
    pub(crate) knots: Vec<f64>,
    /// Each knot has equally many, in turn.
    pub(crate) values: DVector<f64>,
}

impl Memory {
    /// Every iteration draws a fresh configuration.
    pub fn none() -> Self {
        Self { knots: vec![0.0], values: DVector::zeros(1) }
    }

    pub(crate) fn per_knot(&self) -> usize {
        self.values.len() / self.knots.len()
    }

    pub(crate) fn with(&self, values: DVector<f64>) -> Self {
        Self { knots: self.knots.clone(), values }
    }

    fn parameters(&self, knot: usize) -> Parameters {
        let own = &self.values.as_slice()[knot * self.per_knot()..][..self.per_knot()];
        Parameters::from_fn(|index, _| own.get(index).copied().unwrap_or(0.0))
    }

    fn at(&self, beta: f64) -> Relaxation {
        let above = self.knots.partition_point(|&knot| knot < beta).min(self.knots.len() - 1);
        let below = above.saturating_sub(1);
        let width = self.knots[above] - self.knots[below];
        let share = if width > 0.0 { ((beta - self.knots[below]) / width).min(1.0) } else { 0.0 };
        Relaxation::new(&self.parameters(below).lerp(&self.parameters(above), share))
    }

    pub(crate) fn on(&self, betas: &[f64]) -> Vec<Relaxation> {
        betas.iter().map(|&beta| self.at(beta)).collect()
    }

    /// τ of the energy at a fixed `beta`, in iterations.
    pub(crate) fn tau(&self, beta: f64) -> f64 {
        self.at(beta).tau()
    }

    /// The mean of [`tau`](Self::tau) over the knots.
    pub(crate) fn mean_tau(&self) -> f64 {
        self.knots.iter().map(|&beta| self.tau(beta)).sum::<f64>() / self.knots.len() as f64
    }

    /// How many iterations the memory lasts, where it lasts longest.
    pub(crate) fn duration(&self) -> f64 {
        self.on(&self.knots).iter().map(Relaxation::duration).fold(0.0, f64::max)
    }
}
