//! Solves the WHAM equations by minimising the convex Φ(a) = Σ n(E) ln D(E) − Σ Nₖaₖ.

use crate::Doubt;
use crate::hessian::Hessian;
use crate::mixture::{Mixture, SampledRungs};
use crate::quadrature::Node;
use crate::vector::add_scaled;

pub(crate) const MAX_ITERATIONS: usize = 100;
const MAX_HALVINGS: usize = 30;
/// On the relative gap between each rung's expected and actual count.
const TOLERANCE: f64 = 1e-9;
/// The most that a first step may change aₖ₊₁ − aₖ: Φ is nearly flat where rungs barely overlap.
const FIRST_STRETCH: f64 = 16.0;
/// The relative rounding error allowed in each term of Φ.
const ROUNDING: f64 = 1e-14;

/// The best mixture found, and a doubt if it is not the solution.
pub(crate) fn minimise<'a>(
    rungs: &'a SampledRungs,
    nodes: &'a [Node],
    max_iterations: usize,
) -> (Mixture<'a>, Option<Doubt>) {
    descend_from(Mixture::new(rungs, nodes, trapezoid_guess(rungs, nodes)), max_iterations)
}

pub(crate) fn descend_from(
    mut mixture: Mixture<'_>,
    max_iterations: usize,
) -> (Mixture<'_>, Option<Doubt>) {
    let (rungs, nodes) = (mixture.rungs, mixture.nodes);
    let (mut iterations, mut allowed) = (0..max_iterations, FIRST_STRETCH);
    loop {
        let surplus = mixture.surplus(rungs.counts.clone(), nodes.iter().map(|node| node.count));
        let gaps =
            surplus.iter().zip(&rungs.counts).map(|(surplus, count)| (surplus / count).abs());
        let residual = gaps.max_by(f64::total_cmp).unwrap_or(0.0);
        if residual < TOLERANCE {
            return (mixture, None);
        }
        match iterations.next().and_then(|_| descend(&mixture, surplus, allowed)) {
            // Steps grow while they succeed, since far energies can make the guess wrong by any amount.
            Some((better, stretch)) => {
                (mixture, allowed) = (better, FIRST_STRETCH.max(2.0 * stretch))
            }
            None => return (mixture, Some(Doubt::NotConverged { residual })),
        }
    }
}

/// Newton's step, of at most the `allowed` stretch and halved until Φ does not rise, with its stretch.
fn descend<'a>(
    mixture: &Mixture<'a>,
    surplus: Vec<f64>,
    allowed: f64,
) -> Option<(Mixture<'a>, f64)> {
    let step = Hessian::new(mixture).solve(surplus);
    let stretch = step.windows(2).map(|pair| (pair[1] - pair[0]).abs()).fold(0.0, f64::max);
    let mut length = (allowed / stretch).min(1.0);
    for _ in 0..MAX_HALVINGS {
        let mut log_weights = mixture.log_weights.clone();
        add_scaled(&mut log_weights, length, &step);
        let trial = Mixture::new(mixture.rungs, mixture.nodes, log_weights);
        if is_no_worse(&trial, mixture) {
            return Some((trial, length * stretch));
        }
        length /= 2.0;
    }
    None
}

/// Compares Φ term by term, since near the minimum the totals differ by less than their rounding.
fn is_no_worse(trial: &Mixture, current: &Mixture) -> bool {
    let (mut rise, mut rounding) = (0.0, 0.0);
    let mut add = |count: f64, new: f64, old: f64| {
        rise += count * (new - old);
        rounding += ROUNDING * count.abs() * (1.0 + old.abs());
    };
    for ((node, new), old) in current.nodes.iter().zip(&trial.memberships).zip(&current.memberships)
    {
        add(node.count, new.log_denominator, old.log_denominator);
    }
    for ((count, &new), &old) in
        current.rungs.counts.iter().zip(&trial.log_weights).zip(&current.log_weights)
    {
        add(-count, new, old);
    }
    rise <= rounding
}

/// Integrates df/dβ = ⟨E⟩ by the trapezoid rule.
///
/// Energies are not tallied by rung, so the samples are dealt out in order of falling energy,
/// and each rung's median stands for its ⟨E⟩.
pub(crate) fn trapezoid_guess(rungs: &SampledRungs, nodes: &[Node]) -> Vec<f64> {
    let mut falling = nodes.iter().rev();
    let (mut passed, mut dealt, mut energy, mut free_energy) = (0.0, 0.0, 0.0, 0.0);
    let mut previous_beta = rungs.betas[0];
    let mut log_weights = Vec::new();
    for (&beta, &count) in rungs.betas.iter().zip(&rungs.counts) {
        let previous_energy = energy;
        while passed < dealt + count / 2.0 {
            let Some(node) = falling.next() else { break };
            passed += node.count;
            energy = node.energy;
        }
        dealt += count;
        free_energy += (beta - previous_beta) * (energy + previous_energy) / 2.0;
        previous_beta = beta;
        log_weights.push(libm::log(count) + free_energy);
    }
    log_weights
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn stopping_early_raises_a_doubt() {
        let rungs =
            SampledRungs { indices: vec![0, 1], betas: vec![0.0, 1.0], counts: vec![100.0, 100.0] };
        let nodes = [(0.0, 125.0), (1.0, 75.0)].map(|(energy, count)| Node { energy, count });
        let doubt = minimise(&rungs, &nodes, 1).1;
        assert!(matches!(doubt, Some(Doubt::NotConverged { residual }) if residual > TOLERANCE));
        assert_eq!(minimise(&rungs, &nodes, MAX_ITERATIONS).1, None);
    }
}
