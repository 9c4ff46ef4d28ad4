# A Ladderlift pipeline: which kernel mixes fastest on a small Ising lattice?
#
#   ladderlift run pipeline.yaml --dry-run    what would run, and why
#   ladderlift run pipeline.yaml              results go to results/quick/pipeline/<stage>/
#
# Change a line and run it again: only what depends on that line is recomputed.
# `ladderlift schema` prints every key, in a form that editors use for completion.
version: 1
seed: 1                      # the same file and seed give the same tables

stages:
  weights:                   # a stage's name is yours to choose
    kind: weights
    model: {kind: ising, side: 12}            # or {kind: double-well, barrier: 10, step: 0.05}
    ladder: {beta: [0.33, 0.5], rungs: 32}    # a list in rungs, or in side, is a sweep
    method: park-pande                        # or exact

  chains:
    kind: sample
    weights: weights         # a stage names the stages that it reads
    kernel: [mh, imh, imgs]  # mh, gs, mgs, and the lifted imh, igs, imgs
    steps: 20                # passes over the lattice between two rung moves; a list tries each
    iterations: {smoke: 500, quick: 20000, paper: 1e6}   # chosen by --scale; raising it extends the run
    chains: 64
    burn_in: 500

  times:
    kind: autocorrelation    # the tables tau and acf
    samples: chains
    observables: [beta, energy_density]

  thermodynamics:
    kind: averages           # reweighted to any β inside the ladder
    samples: chains
    beta: [0.34, 0.36, 0.38, 0.4, 0.42, 0.44, 0.46, 0.48, 0.5]

  overview:
    kind: figure             # figure.svg, figure.png and figure.pdf
    title: Three kernels on the 12 × 12 lattice
    panels:
      - draw: {plot: correlation, from: times, observable: beta}
        x: {log: true}
      - draw: {plot: averages, from: thermodynamics, observable: specific_heat}
