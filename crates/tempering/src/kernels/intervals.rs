//! What kernels share that lay the rungs' probabilities end to end, and move an interval along them.

/// Beside a total of 1, a shorter interval is lost to rounding in a fast draw.
pub(super) const UNRESOLVED: f64 = 1e-9;

/// Each rung's share of the interval from `start` of this `width`, with the `p` laid out in `order`.
pub(super) fn landing(
    p: &[f64],
    order: impl Iterator<Item = usize>,
    start: f64,
    width: f64,
) -> Vec<f64> {
    let (mut shares, mut last) = (vec![0.0; p.len()], 0);
    let (mut end, mut covered) = (0.0, 0.0);
    for rung in order.filter(|&rung| p[rung] > 0.0) {
        end += p[rung];
        let reached = if end > start { ((end - start) / width).min(1.0) } else { 0.0 };
        (shares[rung], covered, last) = (reached - covered, reached, rung);
    }
    shares[last] += 1.0 - covered;
    shares
}
