# Every kind of stage, as small as it can be.
version: 1
seed: 3
stages:
  weights:
    kind: weights
    model: {kind: ising, side: 4}
    ladder: {beta: [0.2, 0.4], rungs: [3, 4]}
    method: park-pande
    chains: 4
    pilot_steps: 200
    iterations: 100
    rounds: 1
  chains:
    kind: sample
    weights: weights
    kernel: [imh, imgs]
    delta: 0.5
    steps: 2
    iterations: 201
    chains: 3
    record_every: 2
    measure_every: 1
  times: {kind: autocorrelation, samples: chains, observables: [beta, energy]}
  growth: {kind: scaling, times: times}
  means: {kind: averages, samples: chains, beta: [0.3]}
  visits: {kind: occupancy, samples: chains}
  exact: {kind: weights, model: {kind: double-well}, ladder: {values: [0.1, 0.3]}, method: exact}
  walk: {kind: sample, weights: exact, kernel: igs, steps: 9, iterations: 100, chains: 2}
  shape: {kind: profile, samples: walk, beta: 0.3, coordinate: x, bins: {from: -2, to: 2, count: 4}}
  trace: {kind: history, samples: walk, observables: x, iterations: 10}
  still: {kind: sample, weights: exact, kernel: fixed, start: spread, steps: 9, iterations: 100, chains: 2}
  rates: {kind: relaxation, samples: still, observable: energy}
  picture: {kind: figure, title: Small, panels: [{draw: {plot: history, from: trace}}]}
  print: {kind: table, times: times, reference: imh}
  verdicts: {kind: claims, file: claims.yaml}
