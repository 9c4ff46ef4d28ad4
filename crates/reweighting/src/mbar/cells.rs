//! Sums over all samples of a smooth function of the energy, from its values at a few nodes.
//!
//! The energy axis is cut into cells, each with Chebyshev nodes. A sample is shared among its cell's
//! nodes by polynomial interpolation, so nothing is rounded to a bin: the error is that of the
//! interpolation, about 10⁻¹⁰.

use std::array::from_fn;
use std::f64::consts::PI;

const ORDER: usize = 12;

/// Σ amount·T_j(x) over a cell's samples, or a function's Chebyshev coefficients there.
pub(super) type Moments = [f64; ORDER];

#[derive(Clone, Debug)]
pub(super) struct Cells {
    /// Each cell's lower and upper edge, rising.
    pub(super) bounds: Vec<(f64, f64)>,
    /// T_j at each node, which rise.
    at_nodes: [Moments; ORDER],
}

#[inline]
fn chebyshev(x: f64) -> Moments {
    let mut values = [1.0; ORDER];
    values[1] = x;
    for j in 2..ORDER {
        // T_(m+n) = 2·T_m·T_n − T_(m−n) has a shorter chain of dependence than the usual rule.
        values[j] = 2.0 * values[j / 2] * values[j - j / 2] - values[j % 2];
    }
    values
}

impl Cells {
    pub(super) fn new(bounds: Vec<(f64, f64)>) -> Self {
        let node = |i: usize| -libm::cos(PI * (i as f64 + 0.5) / ORDER as f64);
        Self { bounds, at_nodes: from_fn(|i| chebyshev(node(i))) }
    }

    pub(super) fn node_energies(&self) -> impl Iterator<Item = f64> {
        self.bounds.iter().flat_map(|&(low, high)| {
            self.at_nodes.map(|values| low + 0.5 * (1.0 + values[1]) * (high - low))
        })
    }

    /// The cell of an energy, and the polynomials there.
    #[inline]
    fn locate(&self, energy: f64) -> (usize, Moments) {
        let cell = self.bounds.partition_point(|bounds| bounds.0 <= energy).max(1) - 1;
        let (low, high) = self.bounds[cell];
        (cell, chebyshev(2.0 * (energy - low) / (high - low) - 1.0))
    }

    pub(super) fn no_moments(&self) -> Vec<Moments> {
        vec![Moments::default(); self.bounds.len()]
    }

    #[inline]
    pub(super) fn deposit(&self, moments: &mut [Moments], energy: f64, amount: f64) {
        let (cell, values) = self.locate(energy);
        moments[cell].iter_mut().zip(values).for_each(|(sum, value)| *sum += amount * value);
    }

    /// Each node's share of what was deposited. It may be negative.
    pub(super) fn at_nodes(&self, moments: &[Moments]) -> Vec<f64> {
        let share = |moments: &Moments, node: &Moments| {
            (2.0 * crate::vector::dot(moments, node) - moments[0]) / ORDER as f64
        };
        moments.iter().flat_map(|cell| self.at_nodes.map(|node| share(cell, &node))).collect()
    }

    /// The function that has these `values` at the nodes.
    pub(super) fn interpolant(&self, values: &[f64]) -> impl Fn(f64) -> f64 + use<'_> {
        let fit = |values: &[f64]| -> Moments {
            from_fn(|j| {
                let sum: f64 = values.iter().zip(&self.at_nodes).map(|(f, node)| f * node[j]).sum();
                sum * if j == 0 { 1.0 } else { 2.0 } / ORDER as f64
            })
        };
        let coefficients: Vec<Moments> = values.chunks(ORDER).map(fit).collect();
        move |energy| {
            let (cell, values) = self.locate(energy);
            crate::vector::dot(&coefficients[cell], &values)
        }
    }
}
