version: 1
stages:
  weights:
    kind: weights
    model: {kind: double-well}
    ladder: {beta: [0.1, 1], rungs: 4}
    method: parkpande
  chains:
    kind: sample
    weights: weights
    kernel: imgs
    steps: 10
    iterations: 100
# 7: method: unknown value `parkpande`; did you mean `park-pande`?
