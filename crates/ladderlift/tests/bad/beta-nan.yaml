version: 1
stages:
  weights:
    kind: weights
    model: {kind: double-well}
    ladder: {beta: [NaN, 1], rungs: 4}
    method: exact
  chains:
    kind: sample
    weights: weights
    kernel: imgs
    steps: 10
    iterations: 100
# 6: beta: expected a finite number, found `NaN`
