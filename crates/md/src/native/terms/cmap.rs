//! CMAP: a tabulated energy of two dihedral angles, interpolated by a periodic bicubic spline.

use std::f64::consts::TAU;
use std::sync::Arc;

use super::dihedral::Dihedral;
use crate::native::real::Real;
use crate::native::vector3::Vector3;

#[derive(Clone, Debug)]
pub(in crate::native) struct Correction {
    pub(in crate::native) atoms: [[usize; 4]; 2],
    pub(in crate::native) map: Arc<Map>,
}

#[derive(Debug)]
pub(in crate::native) struct Map {
    size: usize,
    /// E, ∂E/∂u, ∂E/∂v and ∂²E/∂u∂v at node u + size·v, where angles are 2π/size times u and v.
    nodes: Vec<[f64; 4]>,
}

impl Map {
    pub(in crate::native) fn new(size: usize, energies: &[f64]) -> Self {
        let (along_u, along_v) = (slopes(size, energies, 1), slopes(size, energies, size));
        let across = slopes(size, &along_v, 1);
        Self {
            size,
            nodes: (0..size * size)
                .map(|node| [energies[node], along_u[node], along_v[node], across[node]])
                .collect(),
        }
    }

    /// E and its derivatives by both angles.
    fn at(&self, angles: [f64; 2]) -> [f64; 3] {
        let per_radian = self.size as f64 / TAU;
        let [(u, hu), (v, hv)] = angles.map(|angle| {
            let place = (angle + TAU) * per_radian;
            (place as usize, hermite(place - (place as usize) as f64))
        });
        let mut result = [0.0; 3];
        for (i, j) in [(0, 0), (1, 0), (0, 1), (1, 1)] {
            let [e, eu, ev, euv] =
                self.nodes[(u + i) % self.size + self.size * ((v + j) % self.size)];
            let blend = |[a, da]: [f64; 2], [b, db]: [f64; 2]| {
                (e * a + eu * da) * b + (ev * a + euv * da) * db
            };
            result[0] += blend(hu[0][i], hv[0][j]);
            result[1] += blend(hu[1][i], hv[0][j]) * per_radian;
            result[2] += blend(hu[0][i], hv[1][j]) * per_radian;
        }
        result
    }
}

/// The weights of each end's value and slope in a cubic on [0, 1], and then in its derivative.
fn hermite(t: f64) -> [[[f64; 2]; 2]; 2] {
    let s = 1.0 - t;
    [
        [[s * s * (1.0 + 2.0 * t), t * s * s], [t * t * (1.0 + 2.0 * s), -t * t * s]],
        [[-6.0 * t * s, s * (1.0 - 3.0 * t)], [6.0 * t * s, t * (1.0 - 3.0 * s)]],
    ]
}

/// The slopes of periodic cubic splines through the grid's rows (`stride` 1) or columns.
///
/// They solve m₋ + 4m + m₊ = 3(y₊ − y₋); each Jacobi pass halves the error.
fn slopes(size: usize, values: &[f64], stride: usize) -> Vec<f64> {
    let shifted = |node: usize, by: usize| {
        let place = node / stride % size;
        node - place * stride + (place + by) % size * stride
    };
    (0..60).fold(vec![0.0; values.len()], |m, _| {
        let improved = |node| {
            let (before, after) = (shifted(node, size - 1), shifted(node, 1));
            (3.0 * (values[after] - values[before]) - m[before] - m[after]) / 4.0
        };
        (0..values.len()).map(improved).collect()
    })
}

#[inline(always)]
pub(super) fn add<R: Real>(
    corrections: &[Correction],
    x: &[Vector3<R>],
    forces: &mut [Vector3<R>],
) -> R {
    let mut energy = x[0].zero();
    for Correction { atoms, map } in corrections {
        let (first, second) = (Dihedral::of(atoms[0], x), Dihedral::of(atoms[1], x));
        let (angles, mut found) = ([first.angle(), second.angle()], [energy; 3]);
        // Each replica is in a cell of its own.
        for lane in 0..R::LANES {
            for (found, value) in
                found.iter_mut().zip(map.at([angles[0].lane(lane), angles[1].lane(lane)]))
            {
                found.set_lane(lane, value);
            }
        }
        energy += found[0];
        first.push(found[1], forces);
        second.push(found[2], forces);
    }
    energy
}
