# Figures 4 and 8: MH, IMH and IMGS on the 12 × 12 Ising lattice.
version: 1
seed: 2020

anchors:
  - &tempering {kind: sample, weights: weights, steps: 100, chains: 64, burn_in: 0, storage: {smoke: full, quick: full, paper: lean}}
  - &from-order {origin: reference, equilibration: 0}
  - &observables [beta, energy_density, susceptibility, magnetisation]

stages:
  weights:
    kind: weights
    model: {kind: ising, side: 12}
    ladder: {beta: [0.33, 0.5], rungs: &ladders [32, 64, 128, 256, 512]}
    method: park-pande
    tolerance: {smoke: 0.1, quick: 0.05, paper: 0.02}

  single:
    <<: [*from-order, *tempering]
    kernel: [mh, imh, imgs]
    rungs: [32, 512]
    chains: 1
    start: coldest
    iterations: 6000
  histories: {kind: history, samples: single, observables: [beta, magnetisation, energy_density]}

  # The paper's 10⁷ iterations, split over 64 chains.
  chains:
    <<: *tempering
    kernel: [mh, imh, imgs]
    iterations: {smoke: 1000, quick: 20000, paper: 160000}
  times: {kind: autocorrelation, samples: chains, observables: *observables}
  growth: {kind: scaling, times: times}

  # Under MH, τ of β reaches 10⁵ at K = 512, and each chain must be long against it.
  # The quick scale suffices up to K = 256. Its four ladders of 128 chains fill two vector registers.
  long-chains:
    <<: *tempering
    kernel: mh
    rungs: {smoke: *ladders, quick: [32, 128, 256, 512], paper: *ladders}
    chains: {smoke: 64, quick: 128, paper: 64}
    iterations: {smoke: 4000, quick: 180000, paper: 1600000}
    record_every: {smoke: 10, quick: 50, paper: 100}
  long-times: {kind: autocorrelation, samples: long-chains, observables: *observables}
  long-growth: {kind: scaling, times: long-times}

  predicted: {kind: predict, samples: chains, kernel: [mh, imh, imgs], memory: false}

  # Other numbers of sweeps an iteration, for the gap to the ideal limit.
  steps:
    <<: *tempering
    kernel: [mh, imh, imgs]
    rungs: 32
    steps: [1, 3, 10, 30]
    burn_in: 2000
    iterations: {smoke: [300, 300, 300, 100], quick: [20000, 20000, 20000, 10000], paper: 100000}
    record_every: 5
  steps-times: {kind: autocorrelation, samples: steps, observables: [beta, energy_density]}
  agreement: {kind: comparison, predictions: predicted, times: [steps-times, times, long-times]}

  # No tempering: the coldest rung, the hottest, and every rung sweep by sweep.
  coldest:
    <<: [*from-order, *tempering]
    kernel: fixed
    rungs: 32
    start: coldest
    chains: {smoke: 64, quick: 512, paper: 512}
    burn_in: {smoke: 100, quick: 2000, paper: 2000}
    iterations: {smoke: 1000, quick: 4000, paper: 20000}
  cold-times: {kind: autocorrelation, samples: coldest, observables: magnetisation}
  hottest:
    <<: [*from-order, *tempering]
    kernel: fixed
    rungs: 32
    start: hottest
    steps: 1
    burn_in: 1000
    iterations: {smoke: 1000, quick: 20000, paper: 160000}
  hot-times: {kind: autocorrelation, samples: hottest, observables: magnetisation}
  every-rung:
    <<: *tempering
    kernel: fixed
    rungs: [32, 512]
    start: spread
    chains: 512
    steps: 1
    equilibration: 1000
    iterations: {smoke: 10000, quick: 200000, paper: 1000000}
    record_every: 100
  rates: {kind: relaxation, samples: every-rung, observable: magnetisation}

  fig4:
    kind: figure
    title: "Figure 4. The 12 × 12 Ising lattice"
    note: "Bars and bands are one standard error. In (j–l), dashed lines are fits of τ ∝ Kᶻ, and solid ones predict the ideal limit."
    caption: >-
      (a–f) One chain of each kernel on 32 and on 512 rungs: β, the magnetisation and the energy. (g–i)
      Autocorrelation functions of β, χ and the energy. (j–l) Their integrated times against K, with the
      fitted exponents. Lifted kernels have δ = 1.
    panels:
      - {title: "MH, K = 32", draw: {plot: history, from: histories, kernel: mh, rungs: 32}}
      - {title: "IMH, K = 32", draw: {plot: history, from: histories, kernel: imh, rungs: 32}}
      - {title: "IMGS, K = 32", draw: {plot: history, from: histories, kernel: imgs, rungs: 32}}
      - {title: "MH, K = 512", draw: {plot: history, from: histories, kernel: mh, rungs: 512}}
      - {title: "IMH, K = 512", draw: {plot: history, from: histories, kernel: imh, rungs: 512}}
      - {title: "IMGS, K = 512", draw: {plot: history, from: histories, kernel: imgs, rungs: 512}}
      - x: {log: true}
        draw:
          - {plot: correlation, from: long-times, short_lags: times, observable: beta, rungs: [32, 512]}
          - {plot: correlation, from: times, observable: beta, kernel: [imh, imgs], rungs: [32, 512]}
      - x: {log: true}
        draw:
          - {plot: correlation, from: long-times, short_lags: times, observable: susceptibility, rungs: [32, 512]}
          - {plot: correlation, from: times, observable: susceptibility, kernel: [imh, imgs], rungs: [32, 512]}
      - x: {log: true}
        draw:
          - {plot: correlation, from: long-times, short_lags: times, observable: energy_density, rungs: [32, 512]}
          - {plot: correlation, from: times, observable: energy_density, kernel: [imh, imgs], rungs: [32, 512]}
      - draw:
          - {plot: tau, from: long-times, fit: long-growth, predicted: predicted, observable: beta}
          - {plot: tau, from: times, fit: growth, predicted: predicted, observable: beta, kernel: [imh, imgs]}
      - draw:
          - {plot: tau, from: long-times, fit: long-growth, observable: susceptibility}
          - {plot: tau, from: times, fit: growth, observable: susceptibility, kernel: [imh, imgs]}
      - draw:
          - {plot: tau, from: long-times, fit: long-growth, predicted: predicted, observable: energy_density}
          - {plot: tau, from: times, fit: growth, predicted: predicted, observable: energy_density, kernel: [imh, imgs]}
  fig4-claims: {kind: claims, file: ../data/claims/fig4.yaml, predictions: predicted}

  fig8:
    kind: figure
    title: "Figure 8. Relaxation of the magnetisation on the 12 × 12 lattice"
    note: "An iteration is 100 sweeps. The optimum is a prediction."
    caption: >-
      How fast the magnetisation forgets its sign under each kernel, between the coldest and the hottest rung
      alone. The optimum is the fast-exchange limit of Rosta and Hummer: the decay that infinitely fast rung
      moves would give. Lifted kernels have δ = 1, and bands are one standard error.
    panels:
      - title: K = 32
        x: {log: true, from: 0.01, to: 1000}
        draw:
          - {plot: correlation, from: times, observable: magnetisation, rungs: 32}
          - &cold {plot: correlation, from: cold-times, label: "β = 0.5 alone", colour: sky, dash: dashed}
          - &hot {plot: correlation, from: hot-times, steps: 100, label: "β = 0.33 alone", colour: vermilion, dash: dashed}
          - {plot: optimum, from: rates, rungs: 32, steps: 100, label: optimum, colour: black, dash: dashed}
      - title: K = 512
        x: {log: true, from: 0.01, to: 1000}
        draw:
          - {plot: correlation, from: times, observable: magnetisation, rungs: 512}
          - *cold
          - *hot
          - {plot: optimum, from: rates, rungs: 512, steps: 100, label: optimum, colour: black, dash: dashed}
  fig8-claims: {kind: claims, file: ../data/claims/fig8.yaml}

  ising-12-predictions:
    kind: figure
    title: "The 12 × 12 lattice: the gap to the ideal limit"
    note: "δ = 1 and K = 32. Bars are one standard error. The dashed line is the prediction."
    caption: >-
      A check of the sampler, which the paper does not have. The ideal limit draws a fresh configuration at each
      iteration, and is solved from the density of states. The measured times come down to it as Γ grows.
    panels:
      - {draw: {plot: gap, from: agreement, observable: beta, rungs: 32}, y: {log: true}}
      - {draw: {plot: gap, from: agreement, observable: energy_density, rungs: 32}, y: {log: true}}
