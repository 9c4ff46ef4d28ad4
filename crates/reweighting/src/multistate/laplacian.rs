//! The sampled states as a network. Two are tied by Σ_n p_kn p_ln, the samples that they share.
//!
//! The network's Laplacian H is the Hessian of the function that MBAR minimises.

use nalgebra::{DMatrix, DVector};

/// It keeps H invertible where states share nothing, and their errors then come out huge.
pub(super) const LEAST_DAMPING: f64 = 1e-13;
/// Two groups of states overlap if they share so many samples, or this part of the smaller one's.
const ENOUGH_SHARED: (f64, f64) = (10.0, 0.03);

/// The x with (H + damping·diag N)x = `right`, whose columns each add up to 0.
pub(super) fn solve(
    ties: &DMatrix<f64>,
    counts: &DVector<f64>,
    damping: f64,
    right: &DMatrix<f64>,
) -> DMatrix<f64> {
    let mut matrix = -ties;
    matrix.fill_diagonal(0.0);
    matrix.set_diagonal(&(counts * damping - matrix.column_sum()));
    // This fixes the constant that all free energies may share, and changes nothing else.
    matrix += counts * counts.transpose() / counts.sum();
    match matrix.cholesky() {
        Some(factor) => factor.solve(right),
        None if damping < 1.0 => solve(ties, counts, 100.0 * damping, right),
        None => right * f64::NAN,
    }
}

/// The states in groups that barely overlap. Each group grows by the state that is most tightly tied.
pub(super) fn groups(ties: &DMatrix<f64>, counts: &DVector<f64>) -> Vec<Vec<usize>> {
    let (mut groups, mut outside) =
        (vec![Vec::new()], Vec::from_iter((0..counts.len()).map(|state| (state, 0.0))));
    let (mut inside, all) = (0.0, counts.sum());
    while let Some(next) =
        (0..outside.len()).rev().max_by(|&a, &b| f64::total_cmp(&outside[a].1, &outside[b].1))
    {
        let shared: f64 = outside.iter().map(|own| own.1).sum();
        if shared < ENOUGH_SHARED.0.min(ENOUGH_SHARED.1 * f64::min(inside, all - inside)) {
            groups.push(Vec::new());
        }
        let (state, last) = (outside.remove(next).0, groups.len() - 1);
        groups[last].push(state);
        inside += counts[state];
        outside.iter_mut().for_each(|(other, tie)| *tie += ties[(*other, state)]);
    }
    groups.iter_mut().for_each(|group| group.sort_unstable());
    groups
}
