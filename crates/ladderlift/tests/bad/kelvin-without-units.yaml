version: 1
stages:
  weights:
    kind: weights
    model: {kind: double-well}
    ladder: {kelvin: [0.1, 1], rungs: 4}
    method: exact
  chains:
    kind: sample
    weights: weights
    kernel: imgs
    steps: 10
    iterations: 100
# 6: kelvin: this model has no temperatures in kelvin; give `beta`
