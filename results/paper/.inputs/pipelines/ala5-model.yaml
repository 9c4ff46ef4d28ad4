# ALA5 in explicit water, by a model that is calibrated on the committed pilots. Nothing is sampled.
# It judges the claims about τ of β, of the energy and of the angles φ₃ and ψ₃ in Figures 6 and 7 and Table 1. ala5.yaml includes it.
version: 1
seed: 2020

anchors:
  - &pilot {kind: import, unit: kJ/mol}
  # The pilots have a row every 0.2 ps, and the paper's Γ is 0.6 ps.
  # The angles come from longer and hotter runs, which have a row every 0.6 ps.
  - &times
    kind: predict
    kernel: [mh, imh, mgs, imgs]
    rungs: [32, 512]
    rows_per_move: 3
    observables: [phi3_tilde, psi3_tilde]
    observables_from: model-angles
  # The box of 3582 waters has 10805 atoms, and that of 1194 has 3641.
  - &scaled {<<: *times, size: 2.967}
  - &model
    in_place_of: times
    from: model-times
    label: 3582 waters
    beside:
      - {from: model-times-unscaled, label: unscaled}
      - {from: model-times-1194, label: 1194 waters}
      - {from: model-times-1-bar, label: 1 bar}
      - {from: model-times-heavy-atoms, label: heavy atoms}
      - {from: model-times-740, label: other angles}
    caption: >-
      ALA5 in explicit water. The verdicts rest on the paper as written: 3582 waters at constant volume.
      They are scaled from the long pilot of 1194 waters. The unscaled column checks that, from a short pilot of the
      large box itself. The other readings are 1194 waters, constant pressure, and a thermostat on the heavy atoms
      alone; those two are scaled to 3582 waters, from short pilots. The angles' states and rates come from plain
      runs of 1194 waters at 400 to 600 K, and are extrapolated down to 300 K. The last column takes them from
      independent runs of 740 waters.
  - &claims
    kind: claims
    model: *model
    cost: >-
      The profiles in φ₃ of Figures 6 and 7 compare tempering with 2 µs of plain dynamics, which is beyond the model.
      They need that run and the paper's 5.8 µs of tempering. A step of the shipped box of 1194 waters takes 0.15 ms on
      an H100 graphics card, so that is a week of one card, and longer for 3582 waters.
      pipelines/ala5-explicit.yaml runs the shipped box.

stages:
  model-pilot: {<<: *pilot, file: ../data/ala5/pilots/1194-waters.csv.gz}
  model-pilot-3582: {<<: *pilot, file: ../data/ala5/pilots/3582-waters.csv.gz}
  model-pilot-1-bar: {<<: *pilot, file: ../data/ala5/pilots/1194-waters-1-bar.csv.gz, pressure: 0}   # its energy holds pV
  model-pilot-heavy-atoms: {<<: *pilot, file: ../data/ala5/pilots/1194-waters-heavy-atoms.csv.gz}
  model-angles: {<<: *pilot, file: ../data/ala5/angles/1194-waters.csv.gz, observables: [phi3, psi3]}
  model-angles-740: {<<: *pilot, file: ../data/ala5/angles/740-waters/*.csv.gz, observables: [phi3, psi3]}

  model-times: {<<: *scaled, samples: model-pilot}
  model-times-unscaled: {<<: *times, samples: model-pilot-3582}
  model-times-1194: {<<: *times, samples: model-pilot}
  model-times-740: {<<: *scaled, samples: model-pilot, observables_from: model-angles-740}
  model-times-1-bar: {<<: *scaled, samples: model-pilot-1-bar}
  model-times-heavy-atoms: {<<: *scaled, samples: model-pilot-heavy-atoms}

  fig6-model: {<<: *claims, file: ../data/claims/fig6.yaml}
  fig7-model: {<<: *claims, file: ../data/claims/fig7.yaml}
  table1-model: {<<: *claims, file: ../data/claims/table1.yaml, model: {<<: *model, print: true}}
