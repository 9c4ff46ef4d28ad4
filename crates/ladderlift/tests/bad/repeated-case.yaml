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
    kernel: [imgs, IMGS]
    steps: 10
    iterations: 100
# 11: kernel: the sweep repeats the case imgs, δ = 1, K = 4
