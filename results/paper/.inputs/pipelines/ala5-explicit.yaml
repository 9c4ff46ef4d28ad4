# Figures 5, 6, 7 and Table 1: ALA5 in explicit water on OpenMM, as in the paper.
# Only the smoke scale is within a processor's reach; docs/molecules.md gives the cost.
version: 1
seed: 2020

anchors:
  - &water "Explicit water (TIP3P) with KCl, on OpenMM."
  - &note "Explicit water (TIP3P) with KCl, on OpenMM. Bands are one standard error; profiles are dotted where that exceeds kT/2. Lifted kernels have δ = 1."
  - &turn {from: -3.14159, to: 3.14159, count: 36}
  - &dynamics
    kind: sample
    weights: weights
    steps: {smoke: 1, quick: 300, paper: 300}   # 300 steps are Γ = 0.6 ps

stages:
  weights:
    kind: weights
    model:
      kind: molecule
      system: ../data/ala5/explicit.xml.gz
      positions: ../data/ala5/explicit.pdb.gz
      engine: openmm
      timestep_fs: 2
      friction_per_ps: 1
    ladder: {kelvin: [300, 500], rungs: [32, 512]}
    method: park-pande
    chains: {smoke: 2, quick: 32, paper: 32}
    steps: {smoke: 1, quick: 300, paper: 300}
    pilot_steps: {smoke: 4, quick: 100000, paper: 500000}
    iterations: {smoke: 2, quick: 2000, paper: 10000}
    rounds: {smoke: 1, quick: 2, paper: 3}
    tolerance: 0.5

  # Six repeats of each case, all from the same structure.
  chains:
    <<: *dynamics
    kernel: [mh, imh, mgs, imgs]
    chains: {smoke: 1, quick: 6, paper: 6}
    start: spread
    equilibration: {smoke: 0, quick: 200, paper: 500}
    burn_in: {smoke: 0, quick: 1000, paper: 5000}
    iterations: {smoke: 12, quick: 20000, paper: 200000}
  histories: {kind: history, samples: chains, observables: [beta, total_energy], iterations: 100000}
  times: {kind: autocorrelation, samples: chains, observables: [beta, total_energy, phi3_tilde, psi3_tilde]}
  phi3: {kind: profile, samples: chains, kelvin: 300, coordinate: phi3, bins: *turn}

  # No tempering, at 300 K. The paper's 2 µs are split over the chains.
  baseline:
    <<: *dynamics
    kernel: fixed
    rungs: 32
    chains: {smoke: 1, quick: 4, paper: 4}
    start: coldest
    burn_in: {smoke: 0, quick: 2000, paper: 20000}
    iterations: {smoke: 12, quick: 80000, paper: 840000}
  baseline-times:
    kind: autocorrelation
    samples: baseline
    observables: [phi1_tilde, phi2_tilde, phi3_tilde, phi4_tilde, psi1_tilde, psi2_tilde, psi3_tilde, psi4_tilde]
  baseline-phi3: {kind: profile, samples: baseline, kelvin: 300, coordinate: phi3, bins: *turn}
  baseline-psi3: {kind: profile, samples: baseline, kelvin: 300, coordinate: psi3, bins: *turn}
  landscape: {kind: profile, samples: baseline, kelvin: 300, coordinate: [phi3, psi3], bins: *turn}

  fig5-explicit:
    kind: figure
    title: "Figure 5. ALA5 at 300 K, without tempering"
    note: *note
    caption: >-
      Figure 5 in the explicit water of the paper.
    panels:
      - draw: {plot: structure, from: weights, observable: [phi3, psi3]}
      - x: {label: dihedral angle (rad)}
        draw:
          - {plot: profile, from: baseline-phi3, label: φ₃, colour: black}
          - {plot: profile, from: baseline-psi3, label: ψ₃, colour: vermilion, dash: dashed}
      - draw: {plot: landscape, from: landscape}
  fig5-explicit-claims: {kind: claims, file: ../data/claims/fig5.yaml}

  fig6-explicit:
    kind: figure
    title: "Figure 6. ALA5 with K = 32 rungs from 300 to 500 K"
    note: *note
    caption: >-
      Figure 6 in the explicit water of the paper.
    panels:
      - {title: MH, draw: {plot: history, from: histories, kernel: mh, rungs: 32}}
      - {title: IMH, draw: {plot: history, from: histories, kernel: imh, rungs: 32}}
      - {title: MGS, draw: {plot: history, from: histories, kernel: mgs, rungs: 32}}
      - {title: IMGS, draw: {plot: history, from: histories, kernel: imgs, rungs: 32}}
      - draw: {plot: correlation, from: times, observable: beta, rungs: 32}
        x: {to: 5000}
        inset: {from: 0.01, to: 1}
      - draw: {plot: correlation, from: times, observable: total_energy, rungs: 32}
        x: {to: 5000}
        inset: {from: 0.01, to: 1}
      - draw: [{plot: profile, from: phi3, kernel: mh, rungs: 32}, &baseline {plot: profile, from: baseline-phi3, label: no tempering, dash: dashed}]
      - draw: [{plot: profile, from: phi3, kernel: imh, rungs: 32}, *baseline]
      - draw: [{plot: profile, from: phi3, kernel: mgs, rungs: 32}, *baseline]
      - draw: [{plot: profile, from: phi3, kernel: imgs, rungs: 32}, *baseline]
      - {title: no tempering, draw: {plot: correlation, from: baseline-times}, x: {log: true}}
      - {draw: {plot: correlation, from: times, observable: [phi3_tilde, psi3_tilde], rungs: 32}, x: {log: true}}
  fig6-explicit-claims: {kind: claims, file: ../data/claims/fig6.yaml}

  fig7-explicit:
    kind: figure
    title: "Figure 7. ALA5 with K = 512 rungs from 300 to 500 K"
    note: *note
    caption: >-
      Figure 7 in the explicit water of the paper.
    panels:
      - {title: MH, draw: {plot: history, from: histories, kernel: mh, rungs: 512}}
      - {title: IMH, draw: {plot: history, from: histories, kernel: imh, rungs: 512}}
      - {title: MGS, draw: {plot: history, from: histories, kernel: mgs, rungs: 512}}
      - {title: IMGS, draw: {plot: history, from: histories, kernel: imgs, rungs: 512}}
      - draw: {plot: correlation, from: times, observable: beta, rungs: 512}
        x: {to: 20000}
        inset: {from: 0.01, to: 1}
      - draw: {plot: correlation, from: times, observable: total_energy, rungs: 512}
        x: {to: 20000}
        inset: {from: 0.01, to: 1}
      - draw: [{plot: profile, from: phi3, kernel: mh, rungs: 512}, *baseline]
      - draw: [{plot: profile, from: phi3, kernel: imh, rungs: 512}, *baseline]
      - draw: [{plot: profile, from: phi3, kernel: mgs, rungs: 512}, *baseline]
      - draw: [{plot: profile, from: phi3, kernel: imgs, rungs: 512}, *baseline]
      - {title: no tempering, draw: {plot: correlation, from: baseline-times}, x: {log: true}}
      - {draw: {plot: correlation, from: times, observable: [phi3_tilde, psi3_tilde], rungs: 512}, x: {log: true}}
  fig7-explicit-claims: {kind: claims, file: ../data/claims/fig7.yaml}

  table1-explicit: {kind: table, times: times, reference: mh, caption: *water}
  table1-explicit-claims: {kind: claims, file: ../data/claims/table1.yaml}
