version: 1
stages:
  weights:
    kind: weights
    model: {kind: double-well}
    ladder: {values: [0.5, 1, 0.5]}
    method: exact
  chains:
    kind: sample
    weights: weights
    kernel: imgs
    steps: 10
    iterations: 100
# 6: the rung at β = 0.5 is repeated
