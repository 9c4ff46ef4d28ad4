//! The mixture of the sampled states, of which k gave sample n with probability p_kn = N_k exp(f_k − u_kn)/D_n.

use std::ops::Range;

use super::exponential::exponentiate;
use super::matrix::Matrix;
use super::tile::Tile;
use super::walk::TILE;

#[derive(Clone, Copy)]
pub(super) struct StateMixture<'a> {
    pub(super) potentials: &'a dyn Matrix,
    /// The rows of the states that have samples.
    pub(super) sampled: &'a [usize],
    /// ln N_k + f_k of those states.
    pub(super) log_weights: &'a [f64],
}

/// What a mixture says of one tile's samples.
#[derive(Default)]
pub(super) struct Memberships {
    /// The p_kn. Its rows are labelled by their places among the sampled states.
    pub(super) tile: Tile,
    /// ln D_n.
    pub(super) log_denominators: Vec<f64>,
    exponents: Vec<f64>,
}

impl StateMixture<'_> {
    pub(super) fn assign(self, samples: Range<usize>, memberships: &mut Memberships) {
        let (Memberships { tile, log_denominators, exponents }, width) =
            (memberships, samples.len());
        let (mut largest, mut totals) = ([f64::NEG_INFINITY; TILE], [0.0; TILE]);
        exponents.resize(self.sampled.len() * width, 0.0);
        for ((row, &state), weight) in
            exponents.chunks_exact_mut(width).zip(self.sampled).zip(self.log_weights)
        {
            self.potentials.read(state, samples.start, row);
            for (value, largest) in row.iter_mut().zip(&mut largest) {
                *value = weight - *value;
                *largest = if *value > *largest { *value } else { *largest };
            }
        }
        tile.clear(width);
        for (place, row) in exponents.chunks_exact_mut(width).enumerate() {
            row.iter_mut().zip(&largest).for_each(|(value, largest)| *value -= largest);
            if exponentiate(row) {
                totals.iter_mut().zip(&*row).for_each(|(total, value)| *total += value);
                tile.push(place, row.iter().copied());
            }
        }
        log_denominators.clear();
        log_denominators.extend((0..width).map(|at| largest[at] + libm::log(totals[at])));
        let scales = totals.map(f64::recip);
        for row in tile.rows_mut() {
            row.iter_mut().zip(&scales).for_each(|(value, scale)| *value *= scale);
        }
    }
}
