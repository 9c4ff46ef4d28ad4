//! What the Γ steps between two rung moves do, at each rung of a ladder.

use ladderlift_tempering::Ladder;

use crate::Error;

/// A finite set of configurations, and the matrix M_k of one iteration's steps at each rung k.
///
/// The weights are exact, so all rungs are equally likely.
#[derive(Clone, Debug)]
pub struct Dynamics {
    pub(crate) ladder: Ladder,
    /// Each rung has the probability π(k).
    pub(crate) occupancy: Vec<f64>,
    /// They rise in energy.
    pub(crate) points: Vec<Point>,
    /// The most modes that a rung has.
    pub(crate) rank: usize,
}

/// One configuration, or all of one energy.
///
/// M_k = Σ_m v_km·⟨u_km, ·⟩, with modes u orthonormal under π(· | k), and u_k0 = v_k0 = 1.
#[derive(Clone, Debug)]
pub(crate) struct Point {
    pub(crate) energy: f64,
    pub(crate) coordinate: Option<f64>,
    /// π(point | k)·u_km, by rung and then mode.
    pub(crate) weighted_modes: Vec<f64>,
    /// v_km, in the same order.
    pub(crate) images: Vec<f64>,
}

impl Dynamics {
    /// The most rungs of the ideal limit, whose matrix is dense.
    pub const MOST_RUNGS: usize = 2048;

    /// The limit in which each iteration draws a fresh configuration.
    ///
    /// `density` holds energy levels, each with the logarithm of its number of states.
    pub fn ideal(density: &[(f64, f64)], betas: &[f64]) -> Result<Self, Error> {
        if density.is_empty() || density.iter().any(|level| !(level.0 + level.1).is_finite()) {
            return Err(Error::BadDensity);
        }
        if betas.len() > Self::MOST_RUNGS {
            return Err(Error::TooLarge("it has more than 2048 rungs"));
        }
        let mut levels = density.to_vec();
        levels.sort_by(|a, b| a.0.total_cmp(&b.0));
        // An offset changes no probability, but would cost precision.
        let origin = levels[levels.len() / 2].0;
        levels.iter_mut().for_each(|level| level.0 -= origin);
        let ladder = even_ladder(&levels, betas)?;
        let point = |&(energy, log_count): &(f64, f64)| {
            let rungs = ladder.weights().iter().zip(betas);
            let probability = |(weight, beta)| libm::exp(log_count + weight - beta * energy);
            let weighted_modes = rungs.map(probability).collect();
            Point { energy, coordinate: None, weighted_modes, images: vec![1.0; betas.len()] }
        };
        let points = levels.iter().map(point).collect();
        Ok(Self::new(ladder, points, 1))
    }

    pub(crate) fn new(ladder: Ladder, points: Vec<Point>, rank: usize) -> Self {
        let occupancy = vec![1.0 / ladder.rungs() as f64; ladder.rungs()];
        Self { ladder, occupancy, points, rank }
    }

    pub fn rungs(&self) -> usize {
        self.ladder.rungs()
    }

    /// The same, with weights that are too high by `excess(rung)`.
    pub fn with_weight_errors(mut self, excess: impl Fn(usize) -> f64) -> Result<Self, Error> {
        let weights = self.ladder.weights().iter().enumerate();
        let weights = weights.map(|(rung, weight)| weight + excess(rung)).collect();
        self.ladder = Ladder::new(self.ladder.betas().into(), weights)?;
        for (rung, share) in self.occupancy.iter_mut().enumerate() {
            *share *= libm::exp(excess(rung));
        }
        let total: f64 = self.occupancy.iter().sum();
        self.occupancy.iter_mut().for_each(|share| *share /= total);
        Ok(self)
    }
}

/// The ladder with w_k = −ln Z(β_k) of these `levels`.
pub(crate) fn even_ladder(levels: &[(f64, f64)], betas: &[f64]) -> Result<Ladder, Error> {
    let weight = |beta: &f64| {
        let exponents = levels.iter().map(|(energy, log_count)| log_count - beta * energy);
        let largest = exponents.clone().fold(f64::MIN, f64::max);
        -largest - libm::log(exponents.map(|exponent| libm::exp(exponent - largest)).sum())
    };
    Ok(Ladder::new(betas.into(), betas.iter().map(weight).collect())?)
}
