//! CMAP: a tabulated energy of two dihedral angles, interpolated by a periodic bicubic spline.

use std::f64::consts::TAU;
use std::sync::Arc;

use super::dihedral::Dihedral;
use crate::native::real::{Param, Real};
use crate::native::vector3::Vector3;

#[derive(Clone, Debug)]
pub(in crate::native) struct Correction {
    pub(in crate::native) atoms: [[usize; 4]; 2],
    pub(in crate::native) map: Arc<Map>,
}

#[derive(Debug)]
pub(in crate::native) struct Map {
    size: usize,
    /// At u + size·v, the coefficient [a][b] of (U − u)^a (V − v)^b, where the angles are 2π/size
    /// times U and V.
    cells: Vec<[[Param; 4]; 4]>,
}

impl Map {
    pub(in crate::native) fn new(size: usize, energies: &[f64]) -> Self {
        let (along_u, along_v) = (slopes(size, energies, 1), slopes(size, energies, size));
        let across = slopes(size, &along_v, 1);
        let cell = |node: usize| {
            let at = |i: usize, j: usize| (node + i) % size + size * ((node / size + j) % size);
            let in_u = |values: &[f64], slopes: &[f64], j| {
                cubic([0, 1].map(|i| values[at(i, j)]), [0, 1].map(|i| slopes[at(i, j)]))
            };
            let values = [0, 1].map(|j| in_u(energies, &along_u, j));
            let slopes = [0, 1].map(|j| in_u(&along_v, &across, j));
            let in_v = |a: usize| cubic(values.map(|end| end[a]), slopes.map(|end| end[a]));
            std::array::from_fn(|a| in_v(a).map(Param::from))
        };
        Self { size, cells: (0..size * size).map(cell).collect() }
    }

    /// E and its derivatives by both angles.
    #[inline(always)]
    fn at<R: Real>(&self, [first, second]: [R; 2]) -> [R; 3] {
        let (size, per_radian) = (self.size as f64, self.size as f64 / TAU);
        let (u, v) = (first * per_radian, second * per_radian);
        // Either cell will do for an angle on the edge between two.
        let (left, low) = ((u - 0.5).round(), (v - 0.5).round());
        let column = R::select(left.less(u.zero()), left + size, left);
        let node = R::select(low.less(u.zero()), low + size, low).mul_add(u.constant(size), column);
        // Each replica is in a cell of its own.
        let mut c = [[u; 4]; 4];
        for lane in 0..R::LANES {
            let cell = &self.cells[(node.lane(lane) as usize).min(self.cells.len() - 1)];
            for (all, &own) in c.as_flattened_mut().iter_mut().zip(cell.as_flattened()) {
                all.set_lane(lane, own);
            }
        }
        let (u, v) = (u - left, v - low);
        let (mut values, mut slopes) = ([u; 4], [u; 4]);
        for a in 0..4 {
            [values[a], slopes[a]] = value_and_slope(c[a], v);
        }
        let ([energy, by_u], [by_v, _]) = (value_and_slope(values, u), value_and_slope(slopes, u));
        [energy, by_u * per_radian, by_v * per_radian]
    }
}

/// The cubic on [0, 1] with these values and slopes at its ends, lowest power first.
fn cubic([y0, y1]: [f64; 2], [m0, m1]: [f64; 2]) -> [f64; 4] {
    [y0, m0, 3.0 * (y1 - y0) - 2.0 * m0 - m1, 2.0 * (y0 - y1) + m0 + m1]
}

#[inline(always)]
fn value_and_slope<R: Real>([a, b, c, d]: [R; 4], t: R) -> [R; 2] {
    let second = d.mul_add(t, c);
    let first = second.mul_add(t, b);
    [first.mul_add(t, a), d.mul_add(t, second).mul_add(t, first)]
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
        let found = map.at([first.angle(), second.angle()]);
        energy += found[0];
        first.push(found[1], forces);
        second.push(found[2], forces);
    }
    energy
}
