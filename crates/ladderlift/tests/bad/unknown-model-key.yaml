version: 1
stages:
  weights:
    kind: weights
    model: {kind: double-well, barier: 3}
    ladder: {beta: [0.1, 1], rungs: 4}
    method: exact
  chains:
    kind: sample
    weights: weights
    kernel: imgs
    steps: 10
    iterations: 100
# 5: unknown key `barier`; did you mean `barrier`?
