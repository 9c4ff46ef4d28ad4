# Which way of heating ALA5 gives φ₃'s left-handed share at 300 K soonest? docs/molecules/heating.md has the result.
version: 1
seed: 29

anchors:
  - &peptide
    kind: molecule
    system: ../data/ala5/implicit-4fs.xml.gz
    positions: ../data/ala5/implicit.pdb
    timestep_fs: 4
    observables: {left: {region: {phi3: [0, 2.3]}}}
  - &weights
    kind: weights
    steps: 50
    pilot_steps: {smoke: 200, quick: 10000, paper: 10000}
    rounds: {smoke: 1, quick: 8, paper: 8}
    tolerance: 0.3
  - &chains
    kind: sample
    kernel: [mh, imgs, mirror]
    steps: {smoke: 10, quick: 150, paper: 150}   # 0.6 ps, as in the paper
    chains: 16
    burn_in: {smoke: 20, quick: 2000, paper: 2000}
  - &times {kind: autocorrelation, observables: [beta, left]}
  - &share {kind: averages, kelvin: 300, observables: [left]}

stages:
  everything: {<<: *weights, model: *peptide, ladder: {kelvin: [300, 500]}}
  solute: {<<: *weights, model: {<<: *peptide, heat: solute}, ladder: {kelvin: [300, 700]}}
  angles:
    <<: *weights
    model: {<<: *peptide, heat: [phi1, phi2, phi3, psi2, psi3, psi4]}
    ladder: {kelvin: [300, 3000]}
    learning_steps: {smoke: 200, quick: 40000, paper: 40000}

  plain-chains: {<<: *chains, weights: everything, kernel: fixed, start: coldest, burn_in: {smoke: 20, quick: 20000, paper: 20000}, iterations: {smoke: 200, quick: 150000, paper: 600000}}
  everything-chains: {<<: *chains, weights: everything, iterations: {smoke: 200, quick: 40000, paper: 160000}}
  solute-chains: {<<: *chains, weights: solute, iterations: {smoke: 200, quick: 15000, paper: 60000}}
  angles-chains: {<<: *chains, weights: angles, iterations: {smoke: 200, quick: 14000, paper: 56000}}

  plain-times: {<<: *times, samples: plain-chains}
  everything-times: {<<: *times, samples: everything-chains}
  solute-times: {<<: *times, samples: solute-chains}
  angles-times: {<<: *times, samples: angles-chains}

  # All must find the same share.
  plain-share: {<<: *share, samples: plain-chains}
  everything-share: {<<: *share, samples: everything-chains}
  solute-share: {<<: *share, samples: solute-chains}
  angles-share: {<<: *share, samples: angles-chains}

  ways:
    kind: ranking
    title: Three ways of heating ALA5
    caption: The gain is that of φ₃'s left-handed share at 300 K, in implicit water.
    models:
      - {name: ALA5 in implicit water, times: [plain-times, everything-times, solute-times, angles-times], slow: left}
