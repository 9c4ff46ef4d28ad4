//! The user's model, with its checks and its count of calls.

use ladderlift_tempering::Fault;

use super::walker::Walker;

/// Stands for every lower log-likelihood, −∞ too. So all differences are finite, β = 0 is the whole
/// prior, and the first rungs above it shut out the forbidden points by degrees.
pub(super) const FLOOR: f64 = -1e300;

/// A proper prior and a likelihood. Each takes many points, whose coordinates come one point after another.
pub trait Densities {
    /// ln of the prior at each of the `points`. It need not be normalised, and −∞ forbids a point.
    fn log_prior(&self, points: &[f64]) -> Result<Vec<f64>, Fault>;

    /// ln of the likelihood at each of the `points`, all of which the prior allows. −∞ forbids a point.
    fn log_likelihood(&self, points: &[f64]) -> Result<Vec<f64>, Fault>;
}

pub(super) struct CountedDensities<'a> {
    pub(super) densities: &'a dyn Densities,
    pub(super) dimensions: usize,
    /// The points at which the likelihood has been evaluated.
    pub(super) calls: u64,
    /// The most that `calls` may reach.
    pub(super) budget: u64,
}

impl CountedDensities<'_> {
    pub(super) fn log_prior(&self, points: &[f64]) -> Result<Vec<f64>, Fault> {
        self.checked("log-prior", points, |points| self.densities.log_prior(points))
    }

    pub(super) fn log_likelihood(&mut self, points: &[f64]) -> Result<Vec<f64>, Fault> {
        self.calls += (points.len() / self.dimensions) as u64;
        let values =
            self.checked("log-likelihood", points, |points| self.densities.log_likelihood(points))?;
        Ok(values.into_iter().map(|value| value.max(FLOOR)).collect())
    }

    /// A walker at each of these `points` that the prior allows.
    pub(super) fn walkers_at(&mut self, points: &[f64]) -> Result<Vec<Option<Walker>>, Fault> {
        let allowed =
            |(point, prior): (&[f64], f64)| prior.is_finite().then(|| Walker::new(point, prior));
        let mut walkers = Vec::from_iter(
            points.chunks(self.dimensions).zip(self.log_prior(points)?).map(allowed),
        );
        let open = Vec::from_iter(walkers.iter().flatten().flat_map(|own| &own.point).copied());
        for (walker, likelihood) in walkers.iter_mut().flatten().zip(self.log_likelihood(&open)?) {
            walker.log_likelihood = likelihood;
        }
        Ok(walkers)
    }

    /// How many more calls stay within this `share` of the budget.
    pub(super) fn calls_left(&self, share: f64) -> usize {
        ((share * self.budget as f64) as u64).saturating_sub(self.calls) as usize
    }

    fn checked(
        &self,
        name: &str,
        points: &[f64],
        density: impl FnOnce(&[f64]) -> Result<Vec<f64>, Fault>,
    ) -> Result<Vec<f64>, Fault> {
        let values = if points.is_empty() { Vec::new() } else { density(points)? };
        if values.len() * self.dimensions != points.len() {
            return Err(Fault::new(format!("the {name} must give one number for each point")));
        }
        match values.iter().position(|value| value.is_nan() || *value == f64::INFINITY) {
            None => Ok(values),
            Some(row) => Err(Fault::new(format!(
                "the {name} is {} at {:?}; give -inf where a point is forbidden",
                values[row],
                &points[row * self.dimensions..][..self.dimensions]
            ))),
        }
    }
}
