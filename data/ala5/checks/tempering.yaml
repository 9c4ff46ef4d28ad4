# A short tempering run of the shipped box under IMGS, which the reduced model is checked against.
# The weights are the integral over β of the mean energy in pilots/1194-waters.csv.gz. Each mean
# is corrected by how far the same run's kinetic energy lies from its known mean.
version: 1
seed: 2020

stages:
  weights:
    kind: weights
    model: {kind: molecule, system: ../explicit.xml.gz, positions: ../explicit.pdb.gz, engine: openmm, timestep_fs: 2, friction_per_ps: 1}
    ladder: {kelvin: [300, 500], rungs: 32}
    method: given
    values: [
      0.00, -135.36, -274.99, -419.07, -567.82, -721.45, -880.17, -1044.24, -1213.91, -1389.45, -1571.15,
      -1759.32, -1954.29, -2156.41, -2366.05, -2583.61, -2809.53, -3044.26, -3288.30, -3542.16, -3806.41,
      -4081.68, -4368.60, -4667.89, -4980.32, -5306.70, -5647.92, -6004.97, -6378.88, -6770.79, -7181.96,
      -7613.73]
  chain: {kind: sample, weights: weights, kernel: imgs, steps: 300, chains: 1, origin: random, burn_in: 0, equilibration: 25, iterations: 640}
