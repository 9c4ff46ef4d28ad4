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
    iteratons: 100
# 13: unknown key `iteratons`; did you mean `iterations`?
