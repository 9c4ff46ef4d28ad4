version: 1
stages:
  weights:
    kind: weights
    model: {kind: ising, side: 100000}
    ladder: {beta: [0.1, 1], rungs: 4}
    method: exact
  chains:
    kind: sample
    weights: weights
    kernel: imgs
    steps: 10
    iterations: 100
# 5: side: 100000 is past the limit of 1024
