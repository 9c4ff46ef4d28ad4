version: 1
stages:
  weights:
    kind: weights
    model: {kind: double-well}
    ladder: {beta: [0.1, 1], rungs: 4}
    method: exact
  chains:
    kind: sample
    weights: weights
    kernel: imgs
    steps: 10
    iterations: 100
  p: {kind: profile, samples: chains, beta: 1, coordinate: x, bins: {from: 1, to: 0, count: 5}}
# 14: bins: `from` must be less than `to`
