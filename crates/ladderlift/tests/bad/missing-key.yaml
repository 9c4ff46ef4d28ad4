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
    iterations: 100
# 9: the key `steps` is missing
