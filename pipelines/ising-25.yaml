# Figure 3: the Gibbs kernels on the 25 × 25 Ising lattice, against δ and K.
version: 1
seed: 2020

anchors:
  - &tempering
    kind: sample
    weights: weights
    steps: {smoke: 20, quick: 1000, paper: 1000}
    chains: 64
    equilibration: 10
    storage: {smoke: full, quick: full, paper: lean}
    burn_in: {smoke: 50, quick: 50, paper: 200}

stages:
  weights:
    kind: weights
    model: {kind: ising, side: 25}
    ladder: {beta: [0.2, 0.5], rungs: &ladders [32, 64, 128, 256, 512]}
    method: park-pande
    chains: {smoke: 64, quick: 256, paper: 256}   # 256 fill a vector register
    iterations: {smoke: 500, quick: 500, paper: 1000}
    rounds: {smoke: 1, quick: 8, paper: 8}
    tolerance: {smoke: 0.1, quick: 0.1, paper: 0.05}

  # The paper's 10⁶ iterations, split over 64 chains.
  chains:
    <<: *tempering
    kernel: [imgs, igs]
    # No verdict needs δ = 0.25 or 0.75.
    delta: &deltas {smoke: &all [0, 0.25, 0.5, 0.75, 1], quick: [0, 0.5, 1], paper: *all}
    iterations: {smoke: 300, quick: 1500, paper: 16000}
  times:
    kind: autocorrelation
    samples: chains
    observables: [beta, energy_density, susceptibility]
    windows: {smoke: 10000, quick: 90000, paper: 1e6}
  growth: {kind: scaling, times: times}

  predicted:
    kind: predict
    memory: false
    samples: chains
    kernel: [imgs, igs]
    delta: *deltas
    rungs: {smoke: [32, 64], quick: *ladders, paper: *ladders}
    readings: [sh1, half-skew]

  # Fewer sweeps an iteration, for the gap to the ideal limit.
  steps:
    <<: *tempering
    kernel: [imgs, igs]
    rungs: 32
    steps: [1, 10, 100]
    burn_in: [10000, 1000, 200]
    iterations: {smoke: [300, 100, 50], quick: [20000, 5000, 2000], paper: [100000, 40000, 16000]}
    record_every: 5
  steps-times: {kind: autocorrelation, samples: steps, observables: [beta, energy_density]}
  agreement: {kind: comparison, predictions: predicted, times: [steps-times, times]}

  # At paper scale, 10⁶ iterations again, in chains that fill the vector registers.
  measured:
    <<: *tempering
    kernel: [igs, imgs, mgs]
    rungs: 32
    measure_every: 1
    chains: {smoke: 64, quick: 128, paper: 320}
    iterations: {smoke: 300, quick: 250, paper: 3200}
  thermodynamics: {kind: averages, samples: measured, beta: {from: 0.2, to: 0.5, count: 61}}

  fig3:
    kind: figure
    title: "Figure 3. The 25 × 25 Ising lattice"
    note: "Bars and bands are one standard error. Markers take turns in (a–c), and are spread about each K in (j–l), where τ is in iterations and lines predict the ideal limit."
    caption: >-
      (a–c) Energy, magnetisation and specific heat, reweighted to any β, beside the exact results for this
      lattice and for an infinite one; K = 32, and δ = 1 for IGS and IMGS. (d–i) Autocorrelation functions of β,
      the energy and χ for each δ, on 32 and on 512 rungs. (j–l) Their integrated times, in iterations, at
      K = 32, 64, 128, 256 and 512: lifting shortens them by about a tenth, and K hardly matters.
    panels:
      - {draw: {plot: averages, from: thermodynamics, observable: energy_density}}
      - {draw: {plot: averages, from: thermodynamics, observable: abs_magnetisation}}
      - {draw: {plot: averages, from: thermodynamics, observable: specific_heat}, y: {from: 0, to: 2.6}}
      - {title: K = 32, draw: {plot: correlation, from: times, observable: beta, rungs: 32}, x: {to: 100}}
      - {title: K = 32, draw: {plot: correlation, from: times, observable: energy_density, rungs: 32}, x: {to: 100}}
      - {title: K = 32, draw: {plot: correlation, from: times, observable: susceptibility, rungs: 32}, x: {to: 100}}
      - {title: K = 512, draw: {plot: correlation, from: times, observable: beta, rungs: 512}, x: {to: 100}}
      - {title: K = 512, draw: {plot: correlation, from: times, observable: energy_density, rungs: 512}, x: {to: 100}}
      - {title: K = 512, draw: {plot: correlation, from: times, observable: susceptibility, rungs: 512}, x: {to: 100}}
      - {draw: {plot: tau, from: times, predicted: predicted, observable: beta}, y: {log: false}}
      - {draw: {plot: tau, from: times, predicted: predicted, observable: energy_density}, y: {log: false}}
      - {draw: {plot: tau, from: times, observable: susceptibility}, y: {log: false}}
  fig3-claims: {kind: claims, file: ../data/claims/fig3.yaml, predictions: predicted}

  ising-25-predictions:
    kind: figure
    title: "The 25 × 25 lattice: the gap to the ideal limit"
    note: "δ = 1 and K = 32. Bars are one standard error. The dashed line is the prediction."
    caption: >-
      A check of the sampler, which the paper does not have. The ideal limit draws a fresh configuration at each
      iteration, and is solved from the density of states. The measured times come down to it as Γ grows.
    panels:
      - {draw: {plot: gap, from: agreement, observable: beta, delta: 1, rungs: 32}, y: {log: true}}
      - {draw: {plot: gap, from: agreement, observable: energy_density, delta: 1, rungs: 32}, y: {log: true}}
