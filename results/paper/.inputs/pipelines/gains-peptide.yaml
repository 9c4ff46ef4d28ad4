# Checks the predicted τ and gain of φ₃ in implicit water. docs/predictions/checks.md has the results.
# The runs up to 500 K, and the plain run at 300 K, to compare with are those of ala5.yaml.
version: 1
seed: 13

anchors:
  - &weights
    kind: weights
    model: {kind: molecule, system: ../data/ala5/implicit.xml.gz, positions: ../data/ala5/implicit.pdb, engine: native}
    chains: 32
    steps: 100
    pilot_steps: {smoke: 2000, quick: 10000, paper: 10000}
    iterations: {smoke: 20, quick: 300, paper: 3000}
    rounds: 1
    tolerance: 0.4
  - &dynamics
    kind: sample
    steps: {smoke: 30, quick: 300, paper: 300}
    chains: 16
    start: spread
    equilibration: {smoke: 20, quick: 50, paper: 200}
    burn_in: {smoke: 20, quick: 200, paper: 1000}
  - &predict {kind: predict, observables: [phi3_tilde, psi3_tilde], kernel: [mh, imh, imgs]}

stages:
  warm: {<<: *weights, ladder: {kelvin: [300, 500], rungs: 32}}
  warm-pilot: {<<: *dynamics, weights: warm, kernel: imgs, iterations: {smoke: 100, quick: 5000, paper: 7000}}
  warm-predicted: {<<: *predict, samples: warm-pilot, rungs: [32, 512]}

  hot: {<<: *weights, ladder: {kelvin: [300, 700], rungs: 32}}
  hot-pilot: {<<: *dynamics, weights: hot, kernel: imgs, burn_in: 100, iterations: {smoke: 100, quick: 700, paper: 7000}}
  hot-predicted: {<<: *predict, samples: hot-pilot}
  hot-runs: {<<: *dynamics, weights: hot, kernel: [mh, imh, imgs], iterations: {smoke: 100, quick: 8000, paper: 80000}}
  hot-times: {kind: autocorrelation, samples: hot-runs, observables: [phi3_tilde, psi3_tilde]}
  hot-averages: {kind: averages, samples: hot-runs, kelvin: 300}
  hot-agreement: {kind: comparison, predictions: hot-predicted, times: hot-times, expected: true}
