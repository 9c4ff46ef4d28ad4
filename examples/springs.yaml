# For the program springs.rs. Exactly, the mean energy is count/(4β).
version: 1
seed: 1
stages:
  weights:
    kind: weights
    model: {kind: springs, count: 20, step: 1.5}
    ladder: {beta: [0.5, 2], rungs: 8}
    method: sams
    steps: 3
  chains: {kind: sample, weights: weights, kernel: [imgs, mirror], steps: 3, iterations: 5000, chains: 16}
  times: {kind: autocorrelation, samples: chains}
  means: {kind: averages, samples: chains, beta: [0.5, 1, 1.5, 2]}
