# Beyond the paper: every kernel on all three models, at K = 32 and the paper's Γ. Then simulated against
# parallel tempering, on plain and on tuned ladders.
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
    burn_in: 0
    iterations: {smoke: 2000, quick: 100000, paper: 400000}
    record_every: {smoke: 1, quick: 5, paper: 10}
  - &lattice
    kind: sample
    weights: lattice-weights
    steps: 100
    chains: 64
    burn_in: 0
    iterations: {smoke: 300, quick: 5000, paper: 20000}
    record_every: {smoke: 1, quick: 2, paper: 5}
  - &peptide
    kind: sample
    weights: peptide-weights
    steps: {smoke: 30, quick: 300, paper: 300}
    chains: 5
    start: spread
    origin: random
    equilibration: {smoke: 10, quick: 100, paper: 100}
    burn_in: {smoke: 10, quick: 200, paper: 500}
    iterations: {smoke: 200, quick: 3000, paper: 18000}
  - &simulated [mh, imh, mirror]
  - &parallel {kernel: [deo, seo], chains: 16}
  - &tuned {spacing: tuned, rungs: auto}
  - &tuning {kind: weights, rounds: {smoke: 3, quick: 12, paper: 12}}
  - &wide-lattice
    kind: sample
    steps: 10
    chains: 64
    burn_in: {smoke: 20, quick: 2000, paper: 5000}
    iterations: {smoke: 200, quick: 30000, paper: 200000}
    record_every: {smoke: 1, quick: 10, paper: 40}
  - &mixture
    kind: sample
    steps: 2
    chains: 64
    burn_in: {smoke: 20, quick: 2000, paper: 20000}
    iterations: {smoke: 200, quick: 40000, paper: 400000}
    record_every: {smoke: 1, quick: 10, paper: 50}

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

  # A plain ladder is even in β, and has exact weights, which is the best that it could do.
  wide-plain: {kind: weights, model: &side-24 {kind: ising, side: 24}, ladder: {beta: [0.1, 0.7], rungs: 32}, method: exact}
  wide-tuned: {<<: *tuning, model: *side-24, ladder: {<<: *tuned, beta: [0.1, 0.7]}, kernel: deo}
  wide-plain-st: {<<: *wide-lattice, weights: wide-plain, kernel: *simulated}
  wide-tuned-st: {<<: *wide-lattice, weights: wide-tuned, kernel: *simulated}
  wide-plain-pt: {<<: [*parallel, *wide-lattice], weights: wide-plain, iterations: &wide-rounds {smoke: 100, quick: 10000, paper: 50000}}
  wide-tuned-pt: {<<: [*parallel, *wide-lattice], weights: wide-tuned, iterations: *wide-rounds}
  wide-plain-st-times: &wide-times {kind: autocorrelation, samples: wide-plain-st, observables: [beta, magnetisation]}
  wide-tuned-st-times: {<<: *wide-times, samples: wide-tuned-st}
  wide-plain-pt-times: {<<: *wide-times, samples: wide-plain-pt}
  wide-tuned-pt-times: {<<: *wide-times, samples: wide-tuned-pt}

  mixture-plain: {kind: weights, model: {kind: gaussian-mixture}, ladder: {beta: [0, 1], rungs: 16}, method: exact}
  mixture-tuned: {<<: *tuning, model: {kind: gaussian-mixture}, ladder: {<<: *tuned, beta: [0, 1]}, kernel: deo, steps: 2}
  mixture-plain-st: {<<: *mixture, weights: mixture-plain, kernel: *simulated}
  mixture-tuned-st: {<<: *mixture, weights: mixture-tuned, kernel: *simulated}
  mixture-plain-pt: {<<: [*parallel, *mixture], weights: mixture-plain, iterations: &mixture-rounds {smoke: 100, quick: 10000, paper: 100000}}
  mixture-tuned-pt: {<<: [*parallel, *mixture], weights: mixture-tuned, iterations: *mixture-rounds}
  mixture-plain-st-times: &mixture-times {kind: autocorrelation, samples: mixture-plain-st, observables: [beta, narrow]}
  mixture-tuned-st-times: {<<: *mixture-times, samples: mixture-tuned-st}
  mixture-plain-pt-times: {<<: *mixture-times, samples: mixture-plain-pt}
  mixture-tuned-pt-times: {<<: *mixture-times, samples: mixture-tuned-pt}

  answer:
    kind: ranking
    title: Simulated against parallel tempering, at equal cost
    caption: >-
      MH, IMH and MIRROR are simulated tempering, and DEO and SEO parallel tempering, whose iterations count for
      each replica. The slow observables are the lattice's magnetisation and the mixture's mode.
    models:
      - name: Ising 24 × 24
        times: [wide-plain-st-times, wide-tuned-st-times, wide-plain-pt-times, wide-tuned-pt-times]
        slow: magnetisation
      - name: Gaussian mixture
        times: [mixture-plain-st-times, mixture-tuned-st-times, mixture-plain-pt-times, mixture-tuned-pt-times]
        slow: narrow
