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
    iterations: {quick: 1, paper: 0}
# 13: iterations: 0 is too few
