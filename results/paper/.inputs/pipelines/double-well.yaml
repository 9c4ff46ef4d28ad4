# Figures 1 and 2: the double well on 32 and on 512 rungs.
version: 1
seed: 2020

anchors:
  - &setting "Bars and bands are one standard error. In (j) the kernels' markers take turns."
  - &tempering {kind: sample, weights: weights, kernel: [mh, imh, imgs], steps: 100, burn_in: 0}
  - &coarse {smoke: full, quick: full, paper: coarse}

stages:
  weights:
    kind: weights
    model: {kind: double-well, barrier: 10, step: 0.05}
    ladder: {beta: [0.1, 1.0], rungs: [32, 512]}
    method: exact

  # Single chains that start as the captions say: β = 1, x = −1.
  single:
    <<: *tempering
    chains: 1
    start: coldest
    origin: reference
    equilibration: 0
    iterations: 20000
  histories: {kind: history, samples: single, observables: [beta, x], iterations: 20000}

  # Every iteration is kept, since C(t) under IMGS decays within a few.
  chains:
    <<: *tempering
    kernel: [mh, imh, imgs, igs, mgs]
    iterations: {smoke: 2000, quick: 100000, paper: 1000000}
    chains: 16
    storage: *coarse
  times: {kind: autocorrelation, samples: chains, windows: &paper-length {smoke: 2000, quick: 1e6, paper: 1e6}}

  occupancy: {kind: occupancy, samples: chains}

  # At K = 512, τ of β reaches 10⁵ under MH, and each chain must be long against it.
  long-chains:
    <<: *tempering
    kernel: [mh, imh]
    iterations: {smoke: 2000, quick: 640000, paper: 4000000}
    chains: {smoke: 96, quick: 80, paper: 64}
    record_every: {smoke: 10, quick: 100, paper: 100}
    storage: *coarse
  long-times: {kind: autocorrelation, samples: long-chains, windows: *paper-length}
  growth: {kind: scaling, times: long-times}

  predicted:
    kind: predict
    memory: false
    samples: chains
    kernel: [mh, imh, imgs, igs, mgs]
    rungs: {smoke: 32, quick: [32, 512], paper: [32, 512]}
    readings: [printed-ends, sh1]
  agreement: {kind: comparison, predictions: predicted, times: [times, long-times]}

  # The 100 independent simulations of the bottom row.
  repeats:
    <<: *tempering
    iterations: {smoke: 1000, quick: 20000, paper: 1000000}
    chains: 100
    record_every: {smoke: 1, quick: 1, paper: 20}
    storage: {smoke: full, quick: full, paper: lean}
  cold:
    kind: profile
    samples: repeats
    beta: 1.0
    coordinate: x
    bins: {from: -1.5, to: 1.5, count: 75}

  fig1:
    kind: figure
    title: "Figure 1. The double well with K = 32 rungs"
    note: *setting
    caption: >-
      U = 10(x² − 1)², and lifted kernels have δ = 1.
      (a–c) One chain of each kernel, from β = 1 and x = −1: x changes well only while β is low. (d–f) The
      share of time on each rung. (g–i) How fast β, the energy and x forget their past. (j) The free energy at
      β = 1, reweighted from all rungs, on the exact curve, and (k) its standard error over 100 runs. (l) The
      weights.
    panels:
      - {title: MH, draw: {plot: history, from: histories, kernel: mh, rungs: 32}, x: {to: 3000}}
      - {title: IMH, draw: {plot: history, from: histories, kernel: imh, rungs: 32}, x: {to: 3000}}
      - {title: IMGS, draw: {plot: history, from: histories, kernel: imgs, rungs: 32}, x: {to: 3000}}
      - {title: MH, draw: {plot: occupancy, from: occupancy, kernel: mh, rungs: 32}}
      - {title: IMH, draw: {plot: occupancy, from: occupancy, kernel: imh, rungs: 32}}
      - {title: IMGS, draw: {plot: occupancy, from: occupancy, kernel: imgs, rungs: 32}}
      - {draw: {plot: correlation, from: times, observable: beta, kernel: [mh, imh, imgs], rungs: 32}, x: {log: true}}
      - {draw: {plot: correlation, from: times, observable: energy, kernel: [mh, imh, imgs], rungs: 32}, x: {log: true}}
      - {draw: {plot: correlation, from: times, observable: x, kernel: [mh, imh, imgs], rungs: 32}, x: {log: true}}
      - {title: β = 1, draw: {plot: profile, from: cold, rungs: 32}}
      - {title: 100 independent runs, draw: {plot: profile-error, from: cold, rungs: 32}}
      - {title: by quadrature, draw: {plot: weights, from: weights, rungs: 32}}
  fig1-claims: {kind: claims, file: ../data/claims/fig1.yaml, predictions: predicted}

  fig2:
    kind: figure
    title: "Figure 2. The double well with K = 512 rungs"
    note: *setting
    caption: >-
      The panels of Figure 1 on a ladder 16 times as fine. MH now diffuses over a small part of the ladder,
      IMH sweeps it in long straight runs, and IMGS is as fast as before. U = 10(x² − 1)², and lifted kernels
      have δ = 1.
    panels:
      - {title: MH, draw: {plot: history, from: histories, kernel: mh, rungs: 512}, x: {to: 20000}}
      - {title: IMH, draw: {plot: history, from: histories, kernel: imh, rungs: 512}, x: {to: 20000}}
      - {title: IMGS, draw: {plot: history, from: histories, kernel: imgs, rungs: 512}, x: {to: 20000}}
      - {title: MH, draw: {plot: occupancy, from: occupancy, kernel: mh, rungs: 512}}
      - {title: IMH, draw: {plot: occupancy, from: occupancy, kernel: imh, rungs: 512}}
      - {title: IMGS, draw: {plot: occupancy, from: occupancy, kernel: imgs, rungs: 512}}
      - x: {log: true}
        draw:
          - {plot: correlation, from: long-times, observable: beta, kernel: mh, rungs: 512, short_lags: times}
          - {plot: correlation, from: times, observable: beta, kernel: [imh, imgs], rungs: 512}
      - x: {log: true}
        draw:
          - {plot: correlation, from: long-times, observable: energy, kernel: mh, rungs: 512, short_lags: times}
          - {plot: correlation, from: times, observable: energy, kernel: [imh, imgs], rungs: 512}
      - x: {log: true}
        draw:
          - {plot: correlation, from: long-times, observable: x, kernel: mh, rungs: 512, short_lags: times}
          - {plot: correlation, from: times, observable: x, kernel: [imh, imgs], rungs: 512}
      - {title: β = 1, draw: {plot: profile, from: cold, rungs: 512}}
      - {title: 100 independent runs, draw: {plot: profile-error, from: cold, rungs: 512}}
      - {title: by quadrature, draw: {plot: weights, from: weights, rungs: 512}}
  fig2-claims: {kind: claims, file: ../data/claims/fig2.yaml, predictions: predicted}

  well-predictions:
    kind: figure
    title: "The double well: measured and predicted times"
    note: "Lines in (a) to (c) are predictions. Bars are one standard error. In (d) to (f), markers are spread about K = 32 and 512."
    caption: >-
      A check of the sampler, which the paper does not have. The predictions solve the chain on a grid in x,
      at the runs' own Γ, and use no samples. The bottom row divides each measured time by its prediction;
      MH and IMH appear twice, once for each run.
    panels:
      - draw:
          - {plot: tau, from: long-times, predicted: predicted, observable: beta}
          - {plot: tau, from: times, predicted: predicted, observable: beta, kernel: [mgs, igs, imgs]}
      - draw:
          - {plot: tau, from: long-times, predicted: predicted, observable: energy}
          - {plot: tau, from: times, predicted: predicted, observable: energy, kernel: [mgs, igs, imgs]}
      - draw:
          - {plot: tau, from: long-times, predicted: predicted, observable: x}
          - {plot: tau, from: times, predicted: predicted, observable: x, kernel: [mgs, igs, imgs]}
      - {draw: {plot: gap, from: agreement, observable: beta}, y: {from: 0.7, to: 1.4}}
      - {draw: {plot: gap, from: agreement, observable: energy}, y: {from: 0.7, to: 1.4}}
      - {draw: {plot: gap, from: agreement, observable: x}, y: {from: 0.7, to: 1.4}}
