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
    record_every: 101
# 14: record_every: it is more than `iterations`
