# Figures 5, 6, 7 and Table 1: ALA5 in explicit water on OpenMM, as in the paper.
# Only the smoke scale is within a processor's reach; docs/molecules/explicit-water.md gives the cost.
version: 1
include: ala5.yaml
rename:
  fig5: fig5-explicit
  fig6: fig6-explicit
  fig7: fig7-explicit
  table1: table1-explicit
  fig5-claims: fig5-explicit-claims
  fig6-claims: fig6-explicit-claims
  fig7-claims: fig7-explicit-claims
  table1-claims: table1-explicit-claims

stages:
  weights:
    model: {system: ../data/ala5/explicit.xml.gz, positions: ../data/ala5/explicit.pdb.gz, engine: openmm, timestep_fs: 2}
    chains: {smoke: 2, quick: 32, paper: 32}
    steps: &steps {smoke: 1, quick: 300, paper: 300}
    pilot_steps: {smoke: 4, quick: 100000, paper: 500000}
    iterations: {smoke: 2, quick: 2000, paper: 10000}
    tolerance: 0.5
  chains:
    steps: *steps
    chains: {smoke: 1, quick: 6, paper: 6}
    equilibration: {smoke: 0, quick: 200, paper: 500}
    burn_in: {smoke: 0, quick: 1000, paper: 5000}
    iterations: {smoke: 12, quick: 20000, paper: 200000}
  baseline:
    steps: *steps
    chains: {smoke: 1, quick: 4, paper: 4}
    burn_in: {smoke: 0, quick: 2000, paper: 20000}
    iterations: {smoke: 12, quick: 80000, paper: 840000}
  predicted: null
  agreement: null

  # The calibrated model stays with ala5.yaml.
  model-pilot: null
  model-pilot-3582: null
  model-pilot-1-bar: null
  model-pilot-heavy-atoms: null
  model-angles: null
  model-angles-740: null
  model-times: null
  model-times-740: null
  model-times-1194: null
  model-times-unscaled: null
  model-times-1-bar: null
  model-times-heavy-atoms: null
  fig6-model: null
  fig7-model: null
  table1-model: null
  flattened: null
  flattened-phi3: null
  flattened-psi3: null
  flattened-landscape: null
  flattened-basins: null
  fig5-water: null
  fig6-water: null
  fig7-water: null

  fig5-explicit:
    note: &note "Explicit water (TIP3P) with KCl. Bands are one standard error; profiles are dotted where that exceeds kT/2."
    caption: Figure 5 in the explicit water of the paper, on OpenMM.
  fig6-explicit: {note: *note, caption: "Figure 6 in the explicit water of the paper, on OpenMM. Lifted kernels have δ = 1."}
  fig7-explicit: {note: *note, caption: "Figure 7 in the explicit water of the paper, on OpenMM. Lifted kernels have δ = 1."}
  table1-explicit: {caption: "Explicit water (TIP3P) with KCl, on OpenMM."}
  fig5-explicit-claims: {stand_in: null, cost: null}
  fig6-explicit-claims: {stand_in: null}
  fig7-explicit-claims: {stand_in: null}
  table1-explicit-claims: {stand_in: null, predictions: null}
