# The runs of ALA5 in explicit water whose series are committed in data/ala5. They need a graphics card.
# data/ala5/README.md says how the series are taken from them.
version: 1
seed: 28

anchors:
  - &box {kind: molecule, engine: openmm, system: ../data/ala5/explicit-4fs.xml.gz, positions: ../data/ala5/explicit.pdb.gz, timestep_fs: 4}
  # 150 steps are 0.6 ps.
  - &dynamics {kind: sample, chains: {smoke: 2, quick: 8, paper: 8}, steps: {smoke: 2, quick: 150, paper: 150}, equilibration: {smoke: 0, quick: 50, paper: 50}}

stages:
  # Plain runs, which give the angles' rates to ala5-model.yaml.
  hot: {kind: weights, model: *box, ladder: {kelvin: [400, 450, 500, 600]}, method: none}
  angles: {<<: *dynamics, weights: hot, kernel: fixed, start: spread, burn_in: {smoke: 0, quick: 100, paper: 100}, iterations: {smoke: 4, quick: 6000, paper: 6000}}

  # Figure 5. ψ₄ is flattened too, since it belongs to the residue of φ₃.
  flattened:
    kind: weights
    model: {<<: *box, heat: [phi3, psi3, psi4]}
    ladder: {kelvin: [300, 3000], rungs: 4, spacing: geometric}
    chains: {smoke: 2, quick: 8, paper: 8}
    steps: {smoke: 2, quick: 100, paper: 100}
    learning_steps: {smoke: 4, quick: 20000, paper: 20000}
    pilot_steps: {smoke: 2, quick: 5000, paper: 5000}
    iterations: {smoke: 2, quick: 300, paper: 300}
    rounds: {smoke: 0, quick: 1, paper: 1}
    tolerance: 1
  basins: {<<: *dynamics, weights: flattened, burn_in: {smoke: 0, quick: 50, paper: 50}, iterations: {smoke: 4, quick: 4000, paper: 4000}}

  # The barrier Λ of solute tempering, over the paper's range.
  solute:
    kind: weights
    model: {<<: *box, heat: solute}
    ladder: {kelvin: [300, 500], rungs: 5, spacing: tuned}
    chains: {smoke: 2, quick: 8, paper: 8}
    steps: {smoke: 1, quick: 100, paper: 100}
    pilot_steps: {smoke: 2, quick: 4000, paper: 4000}
    iterations: {smoke: 2, quick: 32, paper: 32}
    rounds: {smoke: 1, quick: 2, paper: 2}
