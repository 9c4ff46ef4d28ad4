# Beyond the paper: every kernel on all three models, at K = 32 and the paper's Γ.
version: 1
seed: 2020

anchors:
  - &every [mh, imh, gs, igs, mgs, imgs, mirror, suwa-todo, barker]
  - &sh1 {kernel: [imh, igs, imgs], flip: sh1}
  - &well
    kind: sample
    weights: well-weights
    steps: 100
    chains: 16
    iterations: {smoke: 2000, quick: 100000, paper: 400000}
    record_every: {smoke: 1, quick: 5, paper: 10}
  - &lattice
    kind: sample
    weights: lattice-weights
    steps: 100
    chains: 64
    iterations: {smoke: 300, quick: 5000, paper: 20000}
    record_every: {smoke: 1, quick: 2, paper: 5}
  - &peptide
    kind: sample
    weights: peptide-weights
    steps: {smoke: 30, quick: 300, paper: 300}
    chains: 5
    start: spread
    equilibration: {smoke: 10, quick: 100, paper: 100}
    burn_in: {smoke: 10, quick: 200, paper: 500}
    iterations: {smoke: 200, quick: 3000, paper: 18000}

stages:
  well-weights:
    kind: weights
    model: {kind: double-well, barrier: 10, step: 0.05}
    ladder: {beta: [0.1, 1.0], rungs: 32}
    method: exact
  well: {<<: *well, kernel: *every}
  well-sh1: {<<: [*well, *sh1]}
  well-times: {kind: autocorrelation, samples: well, observables: [beta, x]}
  well-sh1-times: {kind: autocorrelation, samples: well-sh1, observables: [beta, x]}

  lattice-weights:
    kind: weights
    model: {kind: ising, side: 12}
    ladder: {beta: [0.33, 0.5], rungs: 32}
    method: exact
  lattice: {<<: *lattice, kernel: *every}
  lattice-sh1: {<<: [*lattice, *sh1]}
  lattice-times: {kind: autocorrelation, samples: lattice, observables: [beta, magnetisation]}
  lattice-sh1-times: {kind: autocorrelation, samples: lattice-sh1, observables: [beta, magnetisation]}

  peptide-weights:
    kind: weights
    model: {kind: molecule, system: ../data/ala5/implicit.xml.gz, positions: ../data/ala5/implicit.pdb}
    ladder: {kelvin: [300, 500], rungs: 32}
    method: sams
    chains: 32
    steps: {smoke: 20, quick: 100, paper: 100}
    pilot_steps: {smoke: 1000, quick: 20000, paper: 20000}
    iterations: {smoke: 20, quick: 1000, paper: 1000}
    rounds: {smoke: 1, quick: 2, paper: 2}
    tolerance: 0.4
  peptide: {<<: *peptide, kernel: *every}
  peptide-sh1: {<<: [*peptide, *sh1]}
  peptide-times: {kind: autocorrelation, samples: peptide, observables: [beta, phi3_tilde]}
  peptide-sh1-times: {kind: autocorrelation, samples: peptide-sh1, observables: [beta, phi3_tilde]}

  ranking:
    kind: ranking
    title: "Twelve kernels on three models, K = 32"
    caption: >-
      How fast each kernel moves on the ladder, and what that does for the slow observable: the position in the
      well, the lattice's magnetisation, and the peptide's φ₃ in implicit water. Lifted kernels have δ = 1.
    models:
      - {name: double well, times: [well-times, well-sh1-times], slow: x}
      - {name: Ising 12 × 12, times: [lattice-times, lattice-sh1-times], slow: magnetisation}
      - {name: ALA5, times: [peptide-times, peptide-sh1-times], slow: phi3_tilde}
