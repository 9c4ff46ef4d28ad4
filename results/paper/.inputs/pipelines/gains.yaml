# Checks the predicted τ and gain of slow observables against runs that the model was not fitted to.
# Each pilot is a tenth as long as each run. docs/predictions/checks.md has the results.
version: 1
seed: 12

anchors:
  - &kernels [mh, imh, imgs]
  - &run {kind: sample, chains: 32, burn_in: 2000, iterations: {smoke: 1000, quick: 50000, paper: 500000}}
  - &pilot {<<: *run, kernel: mgs, burn_in: 200, iterations: {smoke: 300, quick: 4800, paper: 49000}}
  - &plain {<<: *run, kernel: fixed, start: coldest, chains: 128, record_every: 20, iterations: {smoke: 1000, quick: 200000, paper: 1000000}}

stages:
  well: &well
    kind: weights
    model: {kind: double-well, barrier: 10, step: 0.05}
    ladder: {beta: [0.1, 1.0], rungs: 32}
    method: exact
  well-pilot: {<<: *pilot, weights: well, steps: 100}
  well-predicted: {kind: predict, samples: well-pilot, observables: x, kernel: *kernels, hottest: &well-ends [0.1, 0.4]}
  well-ladders: {<<: *well, ladder: {beta: 1.0, hottest: *well-ends, rungs: 32}}
  well-runs: {<<: *run, weights: well-ladders, kernel: *kernels, steps: 100}
  well-plain: {<<: *plain, weights: well, steps: 100}
  well-plain-averages: {kind: averages, samples: well-plain, beta: 1.0}
  well-averages: {kind: averages, samples: well-runs, beta: 1.0, plain: well-plain-averages}
  well-times: {kind: autocorrelation, samples: well-runs, observables: x}
  well-agreement: {kind: comparison, predictions: well-predicted, times: well-times, gains: well-averages, expected: true}

  # Three sweeps between rung moves leave the energy a memory.
  lattice: &lattice
    kind: weights
    model: {kind: ising, side: 12}
    ladder: {beta: [0.33, 0.5], rungs: 32}
    method: exact
  lattice-pilot: {<<: *pilot, weights: lattice, steps: 3}
  lattice-predicted: {kind: predict, samples: lattice-pilot, observables: magnetisation, kernel: *kernels, hottest: &lattice-ends [0.33, 0.42]}
  lattice-ladders: {<<: *lattice, ladder: {beta: 0.5, hottest: *lattice-ends, rungs: 32}}
  lattice-runs: {<<: *run, weights: lattice-ladders, kernel: *kernels, steps: 3}
  lattice-plain: {<<: *plain, weights: lattice, steps: 3}
  lattice-plain-averages: {kind: averages, samples: lattice-plain, beta: 0.5}
  lattice-averages: {kind: averages, samples: lattice-runs, beta: 0.5, plain: lattice-plain-averages}
  lattice-times: {kind: autocorrelation, samples: lattice-runs, observables: magnetisation}
  lattice-agreement: {kind: comparison, predictions: lattice-predicted, times: lattice-times, gains: lattice-averages, expected: true}
