version: 1
stages:
  weights:
    kind: weights
    model: {kind: double-well, barrier: [4, -1]}
    ladder: {beta: [0.1, 1], rungs: 4}
    method: exact
  chains:
    kind: sample
    weights: weights
    kernel: imgs
    steps: 10
    iterations: 100
# 5: barrier must be a positive number
