# For the example springs.rs. The stages `search` and `long` were stopped in mid-run.
version: 1
seed: 5
stages:
  weights:
    kind: weights
    model: &model {kind: springs, count: 4, step: 1.5}
    ladder: &ladder {beta: [0.5, 2], rungs: 3}
    method: park-pande
    chains: 4
    pilot_steps: 200
    iterations: 100
    rounds: 1
  chains: {kind: sample, weights: weights, kernel: imgs, steps: 2, iterations: 61, chains: 2, record_every: 2}
  times: {kind: autocorrelation, samples: chains, observables: [beta]}
  search: {kind: weights, model: *model, ladder: *ladder, method: sams, chains: 2, steps: 40000, iterations: 20, rounds: 2, tolerance: 1e-6}
  long: {kind: sample, weights: weights, kernel: imh, delta: 0.5, steps: 20000, iterations: 120, chains: 2, equilibration: 5, record_every: 3, measure_every: 5000}
  long-means: {kind: averages, samples: long, beta: [1]}
