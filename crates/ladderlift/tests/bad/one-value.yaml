version: 1
stages:
  weights:
    kind: weights
    model: {kind: double-well}
    ladder: {values: [0.5]}
    method: exact
  chains:
    kind: sample
    weights: weights
    kernel: imgs
    steps: 10
    iterations: 100
# 6: a ladder needs at least two rungs
