version: 1
stages:
  weights:
    kind: weights
    model: {kind: ising, side: [4, 4]}
    ladder: {beta: [0.1, 1], rungs: 4}
    method: exact
  chains:
    kind: sample
    weights: weights
    kernel: imgs
    steps: 10
    iterations: 100
# 5: side: 4 is repeated
