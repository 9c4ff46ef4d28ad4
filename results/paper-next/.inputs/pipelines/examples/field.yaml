# Hamiltonian tempering: the Ising lattice at a fixed β, on a ladder in its external field.
version: 1
seed: 1
stages:
  weights:
    kind: weights
    model: {kind: ising-field, side: 8, beta: 0.4}
    ladder: {field: [-0.2, 0.2], rungs: 9}
    method: wang-landau
    steps: 4
  chains: {kind: sample, weights: weights, kernel: [imgs, mirror], steps: 4, iterations: 5000, chains: 16}
  times: {kind: autocorrelation, samples: chains, observables: [field, magnetisation]}
  response: {kind: averages, samples: chains, field: [-0.2, -0.15, -0.1, -0.05, -0.02, 0, 0.02, 0.05, 0.1, 0.15, 0.2]}
  tilted: {kind: profile, samples: chains, field: 0.03, coordinate: magnetisation, bins: {from: -1.015625, to: 1.015625, count: 65}}
