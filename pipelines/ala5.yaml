# Figures 5, 6, 7 and Table 1: ALA5 on the native engine.
# Its implicit water is a stand-in for the paper's explicit water, which ala5-explicit.yaml runs and ala5-model.yaml models.
version: 1
include: ala5-model.yaml
seed: 2020

anchors:
  - &water "Implicit water (OBC2) stands in for the paper's explicit water, where each chain ran 200,000 iterations."
  - &note
    smoke: &usual "Implicit water stands in for explicit water. Bands are one standard error; profiles are dotted where it exceeds kT/2."
    quick: "Implicit water stands in for explicit water, with heavy hydrogens and steps of 4 fs. Bands are one standard error; profiles are dotted where it exceeds kT/2."
    paper: *usual
  - &turn {from: -3.14159, to: 3.14159, count: 36}
  - &dynamics
    kind: sample
    weights: weights
    steps: {smoke: 30, quick: 150, paper: 300}   # Γ = 0.6 ps

stages:
  weights:
    kind: weights
    model:
      kind: molecule
      system: {smoke: &light ../data/ala5/implicit.xml.gz, quick: ../data/ala5/implicit-4fs.xml.gz, paper: *light}
      positions: ../data/ala5/implicit.pdb
      engine: native
      timestep_fs: {smoke: 2, quick: 4, paper: 2}
      friction_per_ps: 1
    ladder: {kelvin: [300, 500], rungs: [32, 512]}
    method: park-pande
    chains: 32
    steps: {smoke: 100, quick: 50, paper: 100}
    pilot_steps: {smoke: 2000, quick: 5000, paper: 40000}
    iterations: {smoke: 20, quick: 500, paper: 3000}
    rounds: {smoke: 1, quick: 2, paper: 3}
    tolerance: {smoke: 0.4, quick: 0.4, paper: 0.2}

  # The repeats of each case start in different basins. The paper has six; eight fill the vector registers of two cores.
  chains:
    <<: *dynamics
    kernel: [mh, imh, mgs, imgs]
    chains: {smoke: 6, quick: 8, paper: 6}
    start: spread
    equilibration: {smoke: 20, quick: 50, paper: 200}
    burn_in: {smoke: 20, quick: 100, paper: 1500}
    iterations: {smoke: 400, quick: 2100, paper: 200000}
  histories:
    kind: history
    samples: chains
    observables: [beta, total_energy]
    iterations: 100000
    every: {smoke: 1, quick: 1, paper: 5}   # still dozens of points to a pixel
  times: {kind: autocorrelation, samples: chains, observables: [beta, total_energy, phi3_tilde, psi3_tilde]}
  predicted: {kind: predict, samples: chains, kernel: [mh, imh, mgs, imgs], memory: false}
  agreement: {kind: comparison, predictions: predicted, times: times}
  phi3: {kind: profile, samples: chains, kelvin: 300, coordinate: phi3, bins: *turn}

  # No tempering, at 300 K. The paper's 2 µs are split over the chains, which all start from its structure.
  baseline:
    <<: *dynamics
    kernel: fixed
    rungs: 32
    chains: 32
    start: coldest
    origin: reference
    equilibration: 0
    burn_in: {smoke: 40, quick: 300, paper: 5000}
    iterations: {smoke: 400, quick: 1600, paper: 105000}
  baseline-times:
    kind: autocorrelation
    samples: baseline
    observables: [phi1_tilde, phi2_tilde, phi3_tilde, phi4_tilde, psi1_tilde, psi2_tilde, psi3_tilde, psi4_tilde]
  baseline-phi3: {kind: profile, samples: baseline, kelvin: 300, coordinate: phi3, bins: *turn}
  baseline-psi3: {kind: profile, samples: baseline, kelvin: 300, coordinate: psi3, bins: *turn}
  landscape: {kind: profile, samples: baseline, kelvin: 300, coordinate: [phi3, psi3], bins: *turn}

  fig5:
    kind: figure
    title: "Figure 5. ALA5 at 300 K, without tempering"
    note: *note
    caption: >-
      (a) The peptide, with the bonds about which φ₃ and ψ₃ turn. (b) Their free energies from plain dynamics
      at 300 K, and (c) the joint landscape. The native engine has no explicit water, so implicit water (OBC2)
      stands in for the paper's. The paper ran 2 µs.
    panels:
      - draw: {plot: structure, from: weights, observable: [phi3, psi3]}
      - x: {label: dihedral angle (rad)}
        draw:
          - {plot: profile, from: baseline-phi3, label: φ₃, colour: black}
          - {plot: profile, from: baseline-psi3, label: ψ₃, colour: vermilion, dash: dashed}
      - draw: {plot: landscape, from: landscape}
  fig5-claims:
    kind: claims
    file: ../data/claims/fig5.yaml
    stand_in: implicit water
    cost: "The angles of Figure 5 need the paper's 2 µs of plain dynamics: two days of an H100 graphics card, at 0.15 ms a step for 1194 waters."

  # A run in explicit water, from ala5-water.yaml. `left` is 1 where φ₃ lies between 0 and 2.3.
  flattened: {kind: import, file: ../data/ala5/flattened.csv.gz, observables: [phi3, psi3, left]}
  flattened-phi3: {kind: profile, samples: flattened, kelvin: 300, coordinate: phi3, bins: *turn}
  flattened-psi3: {kind: profile, samples: flattened, kelvin: 300, coordinate: psi3, bins: *turn}
  flattened-landscape: {kind: profile, samples: flattened, kelvin: 300, coordinate: [phi3, psi3], bins: {from: -3.14159, to: 3.14159, count: 24}}
  flattened-basins: {kind: profile, samples: flattened, kelvin: 300, coordinate: left, bins: {from: -0.5, to: 1.5, count: 2}}
  fig5-water:
    kind: figure
    title: "Figure 5 in explicit water. ALA5 at 300 K"
    note: "Measured in 1194 waters, from 19 ns on flattened angles. Bands are one standard error; profiles are dotted where it exceeds kT/2."
    caption: >-
      (a) The free energies of φ₃ and ψ₃ in explicit water, and (b) their joint landscape. They are reweighted
      from a ladder that flattens φ₃, ψ₃ and ψ₄, where the paper ran 2 µs of plain dynamics.
    columns: 2
    panels:
      - x: {label: dihedral angle (rad)}
        draw:
          - {plot: profile, from: flattened-phi3, label: φ₃, colour: black}
          - {plot: profile, from: flattened-psi3, label: ψ₃, colour: vermilion, dash: dashed}
      - draw: {plot: landscape, from: flattened-landscape}

  fig6:
    kind: figure
    title: "Figure 6. ALA5 with K = 32 rungs from 300 to 500 K"
    note: *note
    caption: >-
      (a–d) β and the total energy of one chain of each kernel, and (e, f) their autocorrelation functions.
      (g–j) The free energy of φ₃ at 300 K, reweighted from all rungs, beside that of plain dynamics. (k) How
      fast each backbone angle relaxes without tempering, and (l) φ₃ and ψ₃ with it. Lifted kernels have δ = 1.
      The native engine has no explicit water, so implicit water (OBC2) stands in for the paper's. The paper ran
      200,000 iterations a chain, and 2 µs without tempering.
    panels:
      - {title: MH, draw: {plot: history, from: histories, kernel: mh, rungs: 32}}
      - {title: IMH, draw: {plot: history, from: histories, kernel: imh, rungs: 32}}
      - {title: MGS, draw: {plot: history, from: histories, kernel: mgs, rungs: 32}}
      - {title: IMGS, draw: {plot: history, from: histories, kernel: imgs, rungs: 32}}
      - {draw: {plot: correlation, from: times, observable: beta, rungs: 32}, x: {log: true}}
      - {draw: {plot: correlation, from: times, observable: total_energy, rungs: 32}, x: {log: true}}
      - draw: [{plot: profile, from: phi3, kernel: mh, rungs: 32}, &baseline {plot: profile, from: baseline-phi3, label: no tempering, dash: dashed}]
      - draw: [{plot: profile, from: phi3, kernel: imh, rungs: 32}, *baseline]
      - draw: [{plot: profile, from: phi3, kernel: mgs, rungs: 32}, *baseline]
      - draw: [{plot: profile, from: phi3, kernel: imgs, rungs: 32}, *baseline]
      - {title: no tempering, draw: {plot: correlation, from: baseline-times}, x: {log: true}}
      - {draw: {plot: correlation, from: times, observable: [phi3_tilde, psi3_tilde], rungs: 32}, x: {log: true}}
  fig6-claims: {kind: claims, file: ../data/claims/fig6.yaml, stand_in: implicit water}
  fig6-water:
    kind: figure
    title: "Beside Figure 6. ALA5 with K = 32: implicit water, and a calibrated model of explicit water"
    note: Bands are one standard error.
    caption: >-
      Panels (e) and (f) of Figure 6 in two kinds of water. (a, b) Measured in the implicit water that stands in for
      the paper's. (c, d) Predicted for the paper's 3582 waters at constant volume, by a reduced model of the energy
      that is calibrated on plain runs of a box a third as large. Lifted kernels have δ = 1.
    columns: 2
    panels:
      - {title: "Implicit water: run", draw: {plot: correlation, from: times, observable: beta, rungs: 32}, x: &short {log: true, from: 1, to: 20000}}
      - {title: "Implicit water: run", draw: {plot: correlation, from: times, observable: total_energy, rungs: 32}, x: *short}
      - {title: "Explicit water: calibrated model", draw: {plot: correlation, from: model-times, observable: beta, rungs: 32}, x: *short}
      - {title: "Explicit water: calibrated model", draw: {plot: correlation, from: model-times, observable: total_energy, rungs: 32}, x: *short}

  fig7:
    kind: figure
    title: "Figure 7. ALA5 with K = 512 rungs from 300 to 500 K"
    note: *note
    caption: >-
      The panels of Figure 6 on a ladder 16 times as fine, which slows MH most. Lifted kernels have δ = 1.
      The native engine has no explicit water, so implicit water (OBC2) stands in for the paper's. The paper ran
      200,000 iterations a chain, and 2 µs without tempering.
    panels:
      - {title: MH, draw: {plot: history, from: histories, kernel: mh, rungs: 512}}
      - {title: IMH, draw: {plot: history, from: histories, kernel: imh, rungs: 512}}
      - {title: MGS, draw: {plot: history, from: histories, kernel: mgs, rungs: 512}}
      - {title: IMGS, draw: {plot: history, from: histories, kernel: imgs, rungs: 512}}
      - {draw: {plot: correlation, from: times, observable: beta, rungs: 512}, x: {log: true}}
      - {draw: {plot: correlation, from: times, observable: total_energy, rungs: 512}, x: {log: true}}
      - draw: [{plot: profile, from: phi3, kernel: mh, rungs: 512}, *baseline]
      - draw: [{plot: profile, from: phi3, kernel: imh, rungs: 512}, *baseline]
      - draw: [{plot: profile, from: phi3, kernel: mgs, rungs: 512}, *baseline]
      - draw: [{plot: profile, from: phi3, kernel: imgs, rungs: 512}, *baseline]
      - {title: no tempering, draw: {plot: correlation, from: baseline-times}, x: {log: true}}
      - {draw: {plot: correlation, from: times, observable: [phi3_tilde, psi3_tilde], rungs: 512}, x: {log: true}}
  fig7-claims: {kind: claims, file: ../data/claims/fig7.yaml, stand_in: implicit water}
  fig7-water:
    kind: figure
    title: "Beside Figure 7. ALA5 with K = 512: implicit water, and a calibrated model of explicit water"
    note: Bands are one standard error.
    caption: >-
      Panels (e) and (f) of Figure 7 in two kinds of water. (a, b) Measured in the implicit water that stands in for
      the paper's. (c, d) Predicted for the paper's 3582 waters at constant volume, by a reduced model of the energy
      that is calibrated on plain runs of a box a third as large. Lifted kernels have δ = 1.
    columns: 2
    panels:
      - {title: "Implicit water: run", draw: {plot: correlation, from: times, observable: beta, rungs: 512}, x: &long {log: true, from: 1, to: 500000}}
      - {title: "Implicit water: run", draw: {plot: correlation, from: times, observable: total_energy, rungs: 512}, x: *long}
      - {title: "Explicit water: calibrated model", draw: {plot: correlation, from: model-times, observable: beta, rungs: 512}, x: *long}
      - {title: "Explicit water: calibrated model", draw: {plot: correlation, from: model-times, observable: total_energy, rungs: 512}, x: *long}

  table1: {kind: table, times: times, reference: mh, caption: *water}
  table1-claims: {kind: claims, file: ../data/claims/table1.yaml, stand_in: implicit water, predictions: predicted}
