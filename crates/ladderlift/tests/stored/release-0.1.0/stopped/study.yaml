# A study that was stopped in mid-run.
version: 1
seed: 5
anchors:
  brief: &brief {steps: 9, iterations: 60, chains: 2}
stages:
  # These had finished.
  weights:
    kind: weights
    model: {kind: ising, side: 4}
    ladder: {beta: [0.2, 0.4], rungs: [3, 4]}
    method: park-pande
    chains: 4
    pilot_steps: 200
    iterations: {smoke: 10, quick: 1e2, paper: 1_000}
    rounds: 1
  chains: {kind: sample, weights: weights, kernel: [mh, IMGS], steps: 2, iterations: 121, chains: 2, record_every: 2, measure_every: 1}
  times: {kind: autocorrelation, samples: chains, observables: [beta, energy]}
  growth: {kind: scaling, times: times}
  means: {kind: averages, samples: chains, beta: [0.3]}
  visits: {kind: occupancy, samples: chains}
  predicted: {kind: predict, samples: chains, kernel: [mh, imgs]}
  agreement: {kind: comparison, predictions: predicted, times: times}
  print: {kind: table, times: times, reference: mh}
  order: {kind: ranking, title: Order, models: [{name: lattice, times: times, slow: energy}]}
  exact: {kind: weights, model: {kind: double-well}, ladder: {values: [0.1, 0.3]}, method: exact}
  walk: {<<: *brief, kind: sample, weights: exact, kernel: igs, flip: sh1}
  shape: {kind: profile, samples: walk, beta: 0.3, coordinate: x, bins: {from: -2, to: 2, count: 4}}
  trace: {kind: history, samples: walk, observables: x, iterations: 10}
  still: {<<: *brief, kind: sample, weights: exact, kernel: fixed, start: spread}
  rates: {kind: relaxation, samples: still, observable: energy}
  picture: {kind: figure, title: Trace, panels: [{draw: {plot: history, from: trace}}]}
  verdicts: {kind: claims, file: claims.yaml}
  own: {kind: import, file: own.csv}
  cold: {kind: weights, model: {kind: ising, side: 4}, ladder: {values: [5, 6]}, method: exact}

  # These were under way. The frozen lattice fills a whole part, which takes next to no space.
  search: {kind: weights, model: {kind: ising-field, side: 3, beta: 0.3}, ladder: {field: [-1, 1], rungs: 4}, method: sams, chains: 2, steps: 20000, iterations: 20, rounds: 2, tolerance: 1e-6}
  frozen: {kind: sample, weights: cold, kernel: fixed, start: coldest, equilibration: 100, steps: 20, iterations: 170000}
  long: {kind: sample, weights: weights, rungs: 3, kernel: [imh, gs], delta: 0.5, steps: 2000, iterations: 300, chains: 2, equilibration: 5, record_every: 3, measure_every: 500}

  # These had not begun.
  long-times: {kind: autocorrelation, samples: long, observables: [beta]}
  long-means: {kind: averages, samples: long, beta: [0.25]}
  late: {<<: *brief, kind: sample, weights: search, kernel: mgs}
  late-shape: {kind: profile, samples: walk, beta: 0.2, coordinate: x, bins: {from: -2, to: 2, count: 6}}
  own-means: {kind: averages, samples: own, beta: [1.5]}
