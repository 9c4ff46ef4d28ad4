//! The Hessian Hⱼₖ = Σ n(E)(δⱼₖpₖ − pⱼpₖ), factored at a cost that is linear in the rungs.
//!
//! On a sparse ladder only near rungs share samples, so H is banded. On a dense one, neighbours'
//! pₖ(E) are nearly proportional, so Σ n·pⱼpₖ has a low rank. The free constant in the aₖ is held
//! at the busiest rung.

use super::cholesky::Cholesky;
use super::mixture::{Membership, RungMixture};
use crate::vector::{add_scaled, dot};

/// No pivot is below this share of its rung's count, so H is invertible where rungs do not overlap.
const PIVOT_FLOOR: f64 = 1e-12;
/// A narrower band is factored as it is.
const WIDE_BAND: usize = 96;
/// The low rank may leave out this share of each rung's coupling to itself.
const LEFT_OUT: f64 = 1e-8;

pub(super) enum Hessian {
    Banded(Cholesky),
    /// H = S(1 − GGᵀ)S, where S is diagonal and G has a few `columns`. `inner` is 1 − GᵀG.
    LowRank {
        scales: Vec<f64>,
        columns: Vec<Vec<f64>>,
        inner: Cholesky,
    },
}

impl Hessian {
    pub(super) fn new(mixture: &RungMixture<'_>) -> Self {
        let counts = &mixture.rungs.counts;
        let busiest = (0..counts.len()).max_by(|&j, &k| counts[j].total_cmp(&counts[k]));
        let busiest = busiest.expect("a rung has samples");
        let band = mixture.memberships.iter().map(|at| at.probabilities.len()).max().unwrap_or(0);
        let low_rank = (band > WIDE_BAND).then(|| Self::low_rank(mixture, busiest, band / 2));
        low_rank.flatten().unwrap_or_else(|| Self::banded(mixture, busiest))
    }

    /// The x with Hx = `right_side`.
    pub(super) fn solve(&self, right_side: Vec<f64>) -> Vec<f64> {
        match self {
            Self::Banded(factor) => factor.solve(right_side),
            // Woodbury: (1 − GGᵀ)⁻¹ = 1 + G(1 − GᵀG)⁻¹Gᵀ.
            Self::LowRank { scales, columns, inner } => {
                let scaled = |x: Vec<f64>| Vec::from_iter(x.iter().zip(scales).map(|(x, s)| x / s));
                let mut x = scaled(right_side);
                let amounts = inner.solve(columns.iter().map(|column| dot(column, &x)).collect());
                amounts
                    .iter()
                    .zip(columns)
                    .for_each(|(&amount, own)| add_scaled(&mut x, amount, own));
                scaled(x)
            }
        }
    }

    fn banded(mixture: &RungMixture<'_>, busiest: usize) -> Self {
        let counts = &mixture.rungs.counts;
        let mut starts = Vec::from_iter(0..counts.len());
        for Membership { first, probabilities, .. } in &mixture.memberships {
            let rungs = &mut starts[*first..first + probabilities.len()];
            rungs.iter_mut().for_each(|start| *start = (*start).min(*first));
        }
        let mut rows = Vec::from_iter((0..counts.len()).map(|j| vec![0.0; j + 1 - starts[j]]));
        for (node, Membership { first, probabilities, .. }) in
            mixture.nodes.iter().zip(&mixture.memberships)
        {
            for (j, p) in probabilities.iter().enumerate() {
                let row = &mut rows[first + j][first - starts[first + j]..];
                add_scaled(row, -node.count * p, &probabilities[..j]);
            }
        }
        // Rows sum to zero, which gives the diagonal without cancellation.
        for j in 0..rows.len() {
            for k in starts[j]..j {
                let coupling = rows[j][k - starts[j]];
                rows[j][j - starts[j]] -= coupling;
                rows[k][k - starts[k]] -= coupling;
            }
        }
        rows[busiest][busiest - starts[busiest]] += counts[busiest];
        let floors: Vec<f64> = counts.iter().map(|count| PIVOT_FLOOR * count).collect();
        Self::Banded(Cholesky::new(rows, &floors))
    }

    /// G comes from Cholesky's method with pivots. It is `None` if the rank exceeds `most`.
    fn low_rank(mixture: &RungMixture<'_>, busiest: usize, most: usize) -> Option<Self> {
        let (counts, terms) =
            (&mixture.rungs.counts, || mixture.nodes.iter().zip(&mixture.memberships));
        let (mut diagonal, mut own) = (vec![0.0; counts.len()], vec![0.0; counts.len()]);
        for (node, at) in terms() {
            for (k, p) in (at.first..).zip(&at.probabilities) {
                diagonal[k] += node.count * p;
                own[k] += node.count * p * p;
            }
        }
        diagonal[busiest] += counts[busiest];
        let scales = diagonal.iter().zip(counts).map(|(sum, count)| sum.max(PIVOT_FLOOR * count));
        let scales = Vec::from_iter(scales.map(libm::sqrt));
        let mut left = Vec::from_iter(own.iter().zip(&scales).map(|(own, s)| own / (s * s)));
        let enough = LEFT_OUT * left.iter().sum::<f64>() / left.len() as f64;

        let mut columns: Vec<Vec<f64>> = Vec::new();
        loop {
            let pivot = (0..left.len()).max_by(|&j, &k| left[j].total_cmp(&left[k]))?;
            if left[pivot] <= enough {
                break;
            } else if columns.len() == most {
                return None;
            }
            let mut column = vec![0.0; left.len()];
            for (node, at) in terms() {
                if let Some(p) = pivot.checked_sub(at.first).and_then(|k| at.probabilities.get(k)) {
                    add_scaled(&mut column[at.first..], node.count * p, &at.probabilities);
                }
            }
            column.iter_mut().zip(&scales).for_each(|(entry, s)| *entry /= s * scales[pivot]);
            columns.iter().for_each(|before| add_scaled(&mut column, -before[pivot], before));
            let root = libm::sqrt(left[pivot]);
            for (entry, left) in column.iter_mut().zip(&mut left) {
                *entry /= root;
                *left -= *entry * *entry;
            }
            left[pivot] = 0.0;
            columns.push(column);
        }
        let row =
            |j: usize| (0..=j).map(|k| f64::from(j == k) - dot(&columns[j], &columns[k])).collect();
        let rank = columns.len();
        let inner = Cholesky::new((0..rank).map(row).collect(), &vec![PIVOT_FLOOR; rank]);
        Some(Self::LowRank { scales, columns, inner })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ladder::{Node, SampledRungs, trapezoid_guess};

    #[test]
    fn the_low_rank_solves_as_the_band_does() {
        let betas = Vec::from_iter((0..300).map(|k| 1.0 + f64::from(k) / 300.0));
        let nodes = (0..200).map(|n| Node { energy: 0.1 * f64::from(n), count: 15.0 });
        let nodes = Vec::from_iter(nodes);
        let rungs = SampledRungs { indices: (0..300).collect(), betas, counts: vec![10.0; 300] };
        let start = RungMixture::new(&rungs, &nodes, trapezoid_guess(&rungs, &nodes));
        let (mixture, doubt) = start.solved().unwrap();
        assert_eq!(doubt, None);
        let low_rank = Hessian::low_rank(&mixture, 7, 30).expect("the ladder is dense");
        let right_side = Vec::from_iter((0..300).map(|k| libm::sin(f64::from(k * k))));
        let [x, y] = [low_rank, Hessian::banded(&mixture, 7)].map(|h| h.solve(right_side.clone()));
        assert!(x.iter().zip(&y).all(|(x, y)| (x - y).abs() < 1e-5 * (1.0 + y.abs())));
    }
}
