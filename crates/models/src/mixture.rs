//! A narrow and a wide Gaussian in many dimensions, tempered from a broad prior.

use std::f64::consts::{LN_2, TAU};

use ladderlift_tempering::{Engine, Generator, Model, Origin, Scalar};
use rand::RngExt;
use rand_distr::StandardNormal;
use serde::{Deserialize, Serialize};

use crate::ParameterError;

/// The standard deviation of the prior, in widths of the wide mode.
const PRIOR_WIDTH: f64 = 10.0;

/// The posterior of x under the prior N(0, 10²) and the likelihood p·N(x; +c, σ²) + (1 − p)·N(x; −c, 1).
///
/// The centres lie on the first axis. A configuration is x with the label of a mode, and its energy
/// is −ln of twice that mode's term. So β = 0 is the prior, β = 1 the posterior, and ln Z(1) its evidence.
///
/// It is hard for a plain ladder twice over. Most of the barrier lies just above β = 0. And x changes
/// its mode only at small β, where the narrow one has about σ^d of the wide one's weight.
#[derive(Clone, Copy, Debug)]
pub struct GaussianMixture {
    dimensions: usize,
    /// The wide mode, then the narrow one.
    modes: [Mode; 2],
}

#[derive(Clone, Copy, Debug)]
struct Mode {
    centre: f64,
    precision: f64,
    /// The energy at the centre.
    floor: f64,
}

/// A configuration of a [`GaussianMixture`]. Only two sums over x matter, by its symmetry.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct MixturePoint {
    along: f64,
    /// The squared distance from the first axis.
    across: f64,
    is_narrow: bool,
}

impl Mode {
    fn energy(&self, point: &MixturePoint) -> f64 {
        self.floor + 0.5 * self.precision * ((point.along - self.centre).powi(2) + point.across)
    }

    /// The mean of the first coordinate at `beta`, and the variance of each.
    fn at(&self, beta: f64) -> (f64, f64) {
        let variance = 1.0 / (beta * self.precision + 1.0 / (PRIOR_WIDTH * PRIOR_WIDTH));
        (beta * self.precision * variance * self.centre, variance)
    }
}

/// In 16 dimensions, the narrow mode has the width 0.8 and the share 0.7, and lies 12 from the wide one.
impl Default for GaussianMixture {
    fn default() -> Self {
        Self::new(16, 0.8, 0.7, 12.0).expect("these are within the limits")
    }
}

impl GaussianMixture {
    /// The narrow mode has the standard deviation `width` and the `share` p, and lies `distance` from the wide one.
    pub fn new(
        dimensions: usize,
        width: f64,
        share: f64,
        distance: f64,
    ) -> Result<Self, ParameterError> {
        let checks = [
            ("dimensions", "from 1 to 10 000", (1..=10_000).contains(&dimensions)),
            ("width", "from 0.001 to 1", (1e-3..=1.0).contains(&width)),
            ("share", "between 0 and 1", share > 0.0 && share < 1.0),
            ("distance", "from 0 to 1000", (0.0..=1e3).contains(&distance)),
        ];
        if let Some(&(name, allowed, _)) = checks.iter().find(|check| !check.2) {
            return Err(ParameterError { name, allowed });
        }
        let mode = |centre: f64, width: f64, share: f64| Mode {
            centre,
            precision: 1.0 / (width * width),
            floor: 0.5 * dimensions as f64 * libm::log(TAU * width * width)
                - libm::log(2.0 * share),
        };
        Ok(Self {
            dimensions,
            modes: [mode(-0.5 * distance, 1.0, 1.0 - share), mode(0.5 * distance, width, share)],
        })
    }

    /// ln of each mode's part of Z.
    fn ln_parts(&self, beta: f64) -> [f64; 2] {
        self.modes.map(|mode| {
            let shrinkage = mode.at(beta).1 / (PRIOR_WIDTH * PRIOR_WIDTH);
            let offset = 0.5 * mode.precision * shrinkage * mode.centre * mode.centre;
            0.5 * self.dimensions as f64 * libm::log(shrinkage)
                - beta * (mode.floor + offset)
                - LN_2
        })
    }

    /// ln Z(β), which is 0 at β = 0.
    pub fn ln_z(&self, beta: f64) -> f64 {
        let [wide, narrow] = self.ln_parts(beta);
        wide.max(narrow) + libm::log1p(libm::exp(-(wide - narrow).abs()))
    }

    /// The exact weight of the narrow mode at `beta`, which is the mean of the observable `narrow`.
    pub fn narrow_share(&self, beta: f64) -> f64 {
        libm::exp(self.ln_parts(beta)[1] - self.ln_z(beta))
    }

    fn draw(&self, is_narrow: bool, beta: f64, rng: &mut Generator) -> MixturePoint {
        let (mean, variance) = self.modes[usize::from(is_narrow)].at(beta);
        let mut normal = || rng.sample::<f64, _>(StandardNormal);
        let along = mean + variance.sqrt() * normal();
        let across = variance * (1..self.dimensions).map(|_| normal().powi(2)).sum::<f64>();
        MixturePoint { along, across, is_narrow }
    }

    /// The engine that runs its chains one after another.
    pub fn engine(self) -> Box<dyn Engine> {
        Box::new(Scalar(self))
    }
}

impl Model for GaussianMixture {
    type Configuration = MixturePoint;

    fn start(&self, origin: Origin, rng: &mut Generator) -> MixturePoint {
        self.draw(origin == Origin::Random && rng.random(), 0.0, rng)
    }

    /// Draws x afresh within its mode, and then the mode given x.
    fn step(&self, point: &mut MixturePoint, beta: f64, rng: &mut Generator) {
        *point = self.draw(point.is_narrow, beta, rng);
        let [wide, narrow] = self.modes.map(|mode| mode.energy(point));
        point.is_narrow = rng.random::<f64>() * (1.0 + libm::exp(beta * (narrow - wide))) < 1.0;
    }

    fn energy(&self, point: &MixturePoint) -> f64 {
        self.modes[usize::from(point.is_narrow)].energy(point)
    }

    fn observables(&self) -> Vec<String> {
        vec!["narrow".into(), "x".into()]
    }

    fn observe(&self, point: &MixturePoint, values: &mut [f64]) {
        values.copy_from_slice(&[f64::from(point.is_narrow), point.along]);
    }
}
