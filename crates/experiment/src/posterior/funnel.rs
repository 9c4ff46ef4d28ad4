//! A move along a funnel, in which one coordinate sets the spread of others.
//!
//! No mixture fits the neck of one, and a chain that changes that coordinate alone creeps.

use ladderlift_tempering::Generator;
use rand::RngExt;
use rand_distr::StandardNormal;
use serde::{Deserialize, Serialize};

use super::walker::{Walker, quantiles};

/// So many of the points are looked at.
const MOST_POINTS: usize = 256;
/// A spread depends on a coordinate if their correlation is above this.
const DEPENDENT: f64 = 0.35;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Funnel {
    axis: usize,
    /// Whether the coordinate is positive. The depth t is then its logarithm, and else the coordinate itself.
    is_positive: bool,
    /// The standard deviation of t.
    length: f64,
    /// Each axis whose spread depends on it, with its median c and the slope of ln |x − c| in t.
    walls: Vec<(usize, f64, f64)>,
}

/// The `values` less their mean, and the root of their sum of squares.
fn centred(values: impl Iterator<Item = f64>) -> (Vec<f64>, f64) {
    let mut values = Vec::from_iter(values);
    let mean = values.iter().sum::<f64>() / values.len() as f64;
    values.iter_mut().for_each(|value| *value -= mean);
    let norm = values.iter().map(|value| value * value).sum::<f64>().sqrt();
    (values, norm)
}

impl Funnel {
    /// The clearest one among these `walkers`, if there is any.
    pub(super) fn among<'a>(walkers: impl ExactSizeIterator<Item = &'a Walker>) -> Option<Self> {
        let stride = walkers.len().div_ceil(MOST_POINTS) | 1;
        let points = Vec::from_iter(walkers.step_by(stride).map(|own| &own.point));
        let (dimensions, along) =
            (points.first()?.len(), |axis: usize| points.iter().map(move |own| own[axis]));
        let log_spreads = Vec::from_iter((0..dimensions).map(|axis| {
            let centre = quantiles(along(axis), [0.49, 0.51]).iter().sum::<f64>() / 2.0;
            (centre, centred(along(axis).map(|x| libm::log((x - centre).abs()))))
        }));
        let candidate = |axis: usize| {
            let is_positive = along(axis).all(|x| x > 0.0);
            let (depths, norm) =
                centred(along(axis).map(|x| if is_positive { libm::log(x) } else { x }));
            let (mut clarity, mut walls) = (0.0, Vec::new());
            for (other, (centre, (logs, own_norm))) in log_spreads.iter().enumerate() {
                let product: f64 = logs.iter().zip(&depths).map(|(log, depth)| log * depth).sum();
                let correlation = (product / (norm * own_norm)).abs();
                if other != axis && correlation > DEPENDENT {
                    clarity += correlation;
                    walls.push((other, *centre, product / (norm * norm)));
                }
            }
            let length = norm / (points.len() as f64).sqrt();
            (clarity, Self { axis, is_positive, length, walls })
        };
        let (_, best) = (0..dimensions).map(candidate).max_by(|a, b| a.0.total_cmp(&b.0))?;
        (!best.walls.is_empty()).then_some(best)
    }

    /// Shifts the depth of a `point`, and scales the other coordinates with the walls. It gives ln of the Jacobian.
    pub(super) fn slide(&self, point: &mut [f64], rng: &mut Generator) -> f64 {
        let size = self.length * libm::exp(rng.random_range(-1.5..0.5));
        let shift = size * rng.sample::<f64, _>(StandardNormal);
        let x = &mut point[self.axis];
        *x = if self.is_positive { *x * libm::exp(shift) } else { *x + shift };
        let mut log_jacobian = if self.is_positive { shift } else { 0.0 };
        for &(axis, centre, slope) in &self.walls {
            point[axis] = centre + libm::exp(slope * shift) * (point[axis] - centre);
            log_jacobian += slope * shift;
        }
        log_jacobian
    }
}
