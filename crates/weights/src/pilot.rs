//! The first guess: w_{k+1} − w_k = (β_{k+1} − β_k)·(⟨E⟩_k + ⟨E⟩_{k+1})/2.

/// Weights from each pilot chain's (rung, mean energy). Rungs without a chain are interpolated.
pub(crate) fn trapezoid(betas: &[f64], chains: &[(usize, f64)]) -> Vec<f64> {
    let mean = |on_rung: &[(usize, f64)]| {
        on_rung.iter().map(|chain| chain.1).sum::<f64>() / on_rung.len() as f64
    };
    let measured: Vec<(f64, f64)> = chains
        .chunk_by(|a, b| a.0 == b.0)
        .map(|on_rung| (betas[on_rung[0].0], mean(on_rung)))
        .collect();
    let energy = |beta: f64| {
        let above = measured.partition_point(|point| point.0 < beta).clamp(1, measured.len() - 1);
        let ((beta_0, energy_0), (beta_1, energy_1)) = (measured[above - 1], measured[above]);
        energy_0 + (energy_1 - energy_0) * (beta - beta_0) / (beta_1 - beta_0)
    };
    let mut weights = vec![0.0];
    for (k, pair) in betas.windows(2).enumerate() {
        weights.push(weights[k] + (pair[1] - pair[0]) * (energy(pair[0]) + energy(pair[1])) / 2.0);
    }
    weights
}
