# Alanine dipeptide in a small box of water at 1 bar, heated in two ways. Their basins must agree.
# It needs a graphics card. docs/molecules/heating.md has the result.
version: 1
seed: 29

anchors:
  - &box
    kind: molecule
    positions: ../examples/dipeptide.pdb
    forcefield: [amber14-all.xml, amber14/tip3p.xml]
    padding_nm: 0.6
    observables:
      helical: {region: {phi_ALA2: [2.3, 0], psi_ALA2: [-2.1, 0.9]}}
      extended: {region: {phi_ALA2: [2.3, 0], psi_ALA2: [0.9, -2.1]}}
      left: {region: {phi_ALA2: [0, 2.3]}}
  - &weights {kind: weights, chains: 8, steps: 50, pilot_steps: 3000, iterations: 300, rounds: 1, tolerance: 1}
  - &chains {kind: sample, chains: 8, steps: 100, equilibration: 30, burn_in: 50}
  - &basins {kind: averages, kelvin: 300, observables: [helical, extended, left, volume]}

stages:
  solute: {<<: *weights, model: {<<: *box, heat: solute}, ladder: {kelvin: [300, 1200], rungs: 6, spacing: geometric}}
  solute-chains: {<<: *chains, weights: solute, iterations: 2500}
  solute-basins: {<<: *basins, samples: solute-chains}

  angles: {<<: *weights, model: {<<: *box, heat: [phi_ALA2, psi_ALA2]}, learning_steps: 10000, ladder: {kelvin: [300, 3000], rungs: 4, spacing: geometric}}
  angles-chains: {<<: *chains, weights: angles, iterations: 1500}
  angles-basins: {<<: *basins, samples: angles-chains}
