# Checks the reduced model of `predict` against tempering runs that it was not fitted to.
# The times of implicit ALA5 to compare with are those of ala5.yaml. docs/predictions/checks.md has the results.
version: 1
seed: 11

stages:
  # One sweep between rung moves is far too few for the ideal limit.
  lattices:
    kind: weights
    model: {kind: ising, side: [12, 25]}
    ladder: {beta: [0.33, 0.5], rungs: 32}
    method: exact
  pilot: &lattice
    kind: sample
    weights: lattices
    kernel: mgs
    steps: 1
    chains: 16
    equilibration: {smoke: 100, quick: 2000, paper: 2000}
    burn_in: 0
    iterations: {smoke: 300, quick: 10000, paper: 10000}
  predicted: {kind: predict, samples: pilot, kernel: &kernels [mh, imh, imgs]}
  chains: {<<: *lattice, kernel: *kernels, chains: 64, iterations: {smoke: 300, quick: 30000, paper: 30000}}
  times: {kind: autocorrelation, samples: chains, observables: [beta, energy]}
  agreement: {kind: comparison, predictions: predicted, times: times, expected: true}

  # The pilot of the peptide stays at fixed temperatures, so it needs no weights.
  peptide:
    kind: weights
    model: {kind: molecule, system: ../data/ala5/implicit.xml.gz, positions: ../data/ala5/implicit.pdb, engine: native}
    ladder: {kelvin: [300, 500], rungs: 8}
    method: none
  peptide-pilot:
    kind: sample
    weights: peptide
    kernel: fixed
    start: spread
    origin: random
    steps: {smoke: 30, quick: 300, paper: 300}
    chains: 16
    equilibration: {smoke: 20, quick: 500, paper: 500}
    burn_in: 0
    iterations: {smoke: 100, quick: 2500, paper: 2500}
  peptide-predicted: {kind: predict, samples: peptide-pilot, kernel: [mh, imh, mgs, imgs], rungs: [32, 512]}
