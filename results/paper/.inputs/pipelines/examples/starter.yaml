# A Ladderlift pipeline: the specific heat of a small Ising lattice, on a ladder that tunes itself.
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
    model: {kind: ising, side: 12}    # or {kind: double-well, barrier: 10}; a list of sides is a sweep
    ladder: {beta: [0.2, 0.6], spacing: tuned, rungs: auto}    # the rungs and their weights are found for you

  chains:
    kind: sample
    weights: weights         # a stage names the stages that it reads
    kernel: mirror           # try [mirror, imgs, mh], or deo for parallel tempering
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
    beta: {from: 0.2, to: 0.6, count: 21}

  overview:
    kind: figure             # figure.svg, figure.png and figure.pdf
    title: The 12 × 12 lattice on a tuned ladder
    panels:
      - draw: {plot: barrier, from: weights}
      - draw: {plot: averages, from: thermodynamics, observable: specific_heat}
