# The paper's Table 1: ALA5 in explicit water. Times are in iterations.
version: 1
figure: table1
system: ALA5 in explicit water
claims:
  - id: table1-32-mh-beta
    place: "Table 1, upper half"
    says: "τ of β under MH, K = 32"
    conclusion: &times "The peptide's τ of β and of the energy have the values in Table 1."
    subject: τ of β and of the energy
    value: 2400
    error: 200
    of: {from: times, kernel: mh, rungs: 32, observable: beta}
  - id: table1-32-mh-energy
    place: "Table 1, upper half"
    says: "τ of the total energy under MH, K = 32"
    conclusion: *times
    subject: τ of β and of the energy
    value: 2500
    error: 200
    of: {from: times, kernel: mh, rungs: 32, observable: total_energy}
  - id: table1-32-mh-phi3
    place: "Table 1, upper half"
    says: "τ of φ3 under MH, K = 32"
    conclusion: &angles "The peptide's backbone angles relax faster under IMH, MGS and IMGS than under MH, by the stated amounts."
    subject: the dihedral angles
    value: 1300
    error: 400
    of: {from: times, kernel: mh, rungs: 32, observable: phi3_tilde}
  - id: table1-32-mh-psi3
    place: "Table 1, upper half"
    says: "τ of ψ3 under MH, K = 32"
    conclusion: *angles
    subject: the dihedral angles
    value: 600
    error: 200
    of: {from: times, kernel: mh, rungs: 32, observable: psi3_tilde}
  - id: table1-32-imh-beta
    place: "Table 1, upper half"
    says: "τ of β under IMH, K = 32"
    conclusion: *times
    subject: τ of β and of the energy
    value: 2000
    error: 100
    of: {from: times, kernel: imh, rungs: 32, observable: beta}
  - id: table1-32-imh-energy
    place: "Table 1, upper half"
    says: "τ of the total energy under IMH, K = 32"
    conclusion: *times
    subject: τ of β and of the energy
    value: 2060
    error: 90
    of: {from: times, kernel: imh, rungs: 32, observable: total_energy}
    explanation: &water >-
      The paper's times on 32 rungs, and under the Gibbs kernels, are longer than the model's at constant volume,
      and shorter than those at constant pressure or with hydrogens left out of the thermostat. Its text does not
      rule out either, so the difference may lie in how we read it. 1194 waters give times that are far too short.
  - id: table1-32-imh-phi3
    place: "Table 1, upper half"
    says: "τ of φ3 under IMH, K = 32"
    conclusion: *angles
    subject: the dihedral angles
    value: 700
    error: 100
    of: {from: times, kernel: imh, rungs: 32, observable: phi3_tilde}
  - id: table1-32-imh-psi3
    place: "Table 1, upper half"
    says: "τ of ψ3 under IMH, K = 32"
    conclusion: *angles
    subject: the dihedral angles
    value: 290
    error: 30
    of: {from: times, kernel: imh, rungs: 32, observable: psi3_tilde}
  - id: table1-32-mgs-beta
    place: "Table 1, upper half"
    says: "τ of β under MGS, K = 32"
    conclusion: *times
    subject: τ of β and of the energy
    value: 2300
    error: 200
    of: {from: times, kernel: mgs, rungs: 32, observable: beta}
    explanation: *water
  - id: table1-32-mgs-energy
    place: "Table 1, upper half"
    says: "τ of the total energy under MGS, K = 32"
    conclusion: *times
    subject: τ of β and of the energy
    value: 2400
    error: 300
    of: {from: times, kernel: mgs, rungs: 32, observable: total_energy}
    explanation: *water
  - id: table1-32-mgs-phi3
    place: "Table 1, upper half"
    says: "τ of φ3 under MGS, K = 32"
    conclusion: *angles
    subject: the dihedral angles
    value: 800
    error: 100
    of: {from: times, kernel: mgs, rungs: 32, observable: phi3_tilde}
  - id: table1-32-mgs-psi3
    place: "Table 1, upper half"
    says: "τ of ψ3 under MGS, K = 32"
    conclusion: *angles
    subject: the dihedral angles
    value: 380
    error: 30
    of: {from: times, kernel: mgs, rungs: 32, observable: psi3_tilde}
  - id: table1-32-imgs-beta
    place: "Table 1, upper half"
    says: "τ of β under IMGS, K = 32"
    conclusion: *times
    subject: τ of β and of the energy
    value: 2000
    error: 200
    of: {from: times, kernel: imgs, rungs: 32, observable: beta}
  - id: table1-32-imgs-energy
    place: "Table 1, upper half"
    says: "τ of the total energy under IMGS, K = 32"
    conclusion: *times
    subject: τ of β and of the energy
    value: 2100
    error: 200
    of: {from: times, kernel: imgs, rungs: 32, observable: total_energy}
    explanation: *water
  - id: table1-32-imgs-phi3
    place: "Table 1, upper half"
    says: "τ of φ3 under IMGS, K = 32"
    conclusion: *angles
    subject: the dihedral angles
    value: 900
    error: 300
    of: {from: times, kernel: imgs, rungs: 32, observable: phi3_tilde}
  - id: table1-32-imgs-psi3
    place: "Table 1, upper half"
    says: "τ of ψ3 under IMGS, K = 32"
    conclusion: *angles
    subject: the dihedral angles
    value: 420
    error: 30
    of: {from: times, kernel: imgs, rungs: 32, observable: psi3_tilde}
  - id: table1-512-mh-beta
    place: "Table 1, upper half"
    says: "τ of β under MH, K = 512"
    conclusion: *times
    subject: τ of β and of the energy
    value: 33000
    error: 4000
    of: {from: times, kernel: mh, rungs: 512, observable: beta}
    explanation: &short >-
      Under MH on 512 rungs the rung makes a random walk of single steps, whose τ is about 0.4·K² whatever the
      system. That is half the length of the paper's runs, too long to measure in them. Runs of the model at that
      length, with C(t) summed to its first zero, give about the paper's value. Every gain over this case is then
      understated.
  - id: table1-512-mh-energy
    place: "Table 1, upper half"
    says: "τ of the total energy under MH, K = 512"
    conclusion: *times
    subject: τ of β and of the energy
    value: 30000
    error: 4000
    of: {from: times, kernel: mh, rungs: 512, observable: total_energy}
    explanation: *short
  - id: table1-512-mh-phi3
    place: "Table 1, upper half"
    says: "τ of φ3 under MH, K = 512"
    conclusion: *angles
    subject: the dihedral angles
    value: 1900
    error: 700
    of: {from: times, kernel: mh, rungs: 512, observable: phi3_tilde}
  - id: table1-512-mh-psi3
    place: "Table 1, upper half"
    says: "τ of ψ3 under MH, K = 512"
    conclusion: *angles
    subject: the dihedral angles
    value: 520
    error: 70
    of: {from: times, kernel: mh, rungs: 512, observable: psi3_tilde}
  - id: table1-512-imh-beta
    place: "Table 1, upper half"
    says: "τ of β under IMH, K = 512"
    conclusion: *times
    subject: τ of β and of the energy
    value: 3900
    error: 500
    of: {from: times, kernel: imh, rungs: 512, observable: beta}
    explanation: &imh >-
      The model's time under IMH on 512 rungs is nearly the ideal limit, which follows from the heat capacity alone.
      It is 3000 for 1194 waters, and the paper's lies between the two. We have not found the cause.
  - id: table1-512-imh-energy
    place: "Table 1, upper half"
    says: "τ of the total energy under IMH, K = 512"
    conclusion: *times
    subject: τ of β and of the energy
    value: 3900
    error: 400
    of: {from: times, kernel: imh, rungs: 512, observable: total_energy}
    explanation: *imh
  - id: table1-512-imh-phi3
    place: "Table 1, upper half"
    says: "τ of φ3 under IMH, K = 512"
    conclusion: *angles
    subject: the dihedral angles
    value: 1200
    error: 200
    of: {from: times, kernel: imh, rungs: 512, observable: phi3_tilde}
  - id: table1-512-imh-psi3
    place: "Table 1, upper half"
    says: "τ of ψ3 under IMH, K = 512"
    conclusion: *angles
    subject: the dihedral angles
    value: 440
    error: 90
    of: {from: times, kernel: imh, rungs: 512, observable: psi3_tilde}
  - id: table1-512-mgs-beta
    place: "Table 1, upper half"
    says: "τ of β under MGS, K = 512"
    conclusion: *times
    subject: τ of β and of the energy
    value: 2900
    error: 200
    of: {from: times, kernel: mgs, rungs: 512, observable: beta}
    explanation: *water
  - id: table1-512-mgs-energy
    place: "Table 1, upper half"
    says: "τ of the total energy under MGS, K = 512"
    conclusion: *times
    subject: τ of β and of the energy
    value: 2900
    error: 200
    of: {from: times, kernel: mgs, rungs: 512, observable: total_energy}
    explanation: *water
  - id: table1-512-mgs-phi3
    place: "Table 1, upper half"
    says: "τ of φ3 under MGS, K = 512"
    conclusion: *angles
    subject: the dihedral angles
    value: 670
    error: 90
    of: {from: times, kernel: mgs, rungs: 512, observable: phi3_tilde}
  - id: table1-512-mgs-psi3
    place: "Table 1, upper half"
    says: "τ of ψ3 under MGS, K = 512"
    conclusion: *angles
    subject: the dihedral angles
    value: 300
    error: 30
    of: {from: times, kernel: mgs, rungs: 512, observable: psi3_tilde}
  - id: table1-512-imgs-beta
    place: "Table 1, upper half"
    says: "τ of β under IMGS, K = 512"
    conclusion: *times
    subject: τ of β and of the energy
    value: 2600
    error: 200
    of: {from: times, kernel: imgs, rungs: 512, observable: beta}
    explanation: *water
  - id: table1-512-imgs-energy
    place: "Table 1, upper half"
    says: "τ of the total energy under IMGS, K = 512"
    conclusion: *times
    subject: τ of β and of the energy
    value: 2600
    error: 200
    of: {from: times, kernel: imgs, rungs: 512, observable: total_energy}
    explanation: *water
  - id: table1-512-imgs-phi3
    place: "Table 1, upper half"
    says: "τ of φ3 under IMGS, K = 512"
    conclusion: *angles
    subject: the dihedral angles
    value: 1000
    error: 200
    of: {from: times, kernel: imgs, rungs: 512, observable: phi3_tilde}
  - id: table1-512-imgs-psi3
    place: "Table 1, upper half"
    says: "τ of ψ3 under IMGS, K = 512"
    conclusion: *angles
    subject: the dihedral angles
    value: 350
    error: 80
    of: {from: times, kernel: imgs, rungs: 512, observable: psi3_tilde}
  - id: table1-32-imh-beta-speedup
    place: "Table 1, lower half"
    says: "τ of β, MH over IMH, K = 32"
    conclusion: &few-rungs "For the peptide on 32 rungs, IMGS gains a little over MH for β and the energy, and nothing clear over IMH or MGS."
    subject: τ of β and of the energy
    ratio: 1.2
    error: 0.2
    of: {from: times, kernel: mh, rungs: 32, observable: beta}
    to: {kernel: imh}
  - id: table1-32-imh-energy-speedup
    place: "Table 1, lower half"
    says: "τ of the total energy, MH over IMH, K = 32"
    conclusion: *few-rungs
    subject: τ of β and of the energy
    ratio: 1.2
    error: 0.2
    of: {from: times, kernel: mh, rungs: 32, observable: total_energy}
    to: {kernel: imh}
  - id: table1-32-imh-phi3-speedup
    place: "Table 1, lower half"
    says: "τ of φ3, MH over IMH, K = 32"
    conclusion: *angles
    subject: the dihedral angles
    ratio: 1.9
    error: 0.8
    of: {from: times, kernel: mh, rungs: 32, observable: phi3_tilde}
    to: {kernel: imh}
  - id: table1-32-imh-psi3-speedup
    place: "Table 1, lower half"
    says: "τ of ψ3, MH over IMH, K = 32"
    conclusion: *angles
    subject: the dihedral angles
    ratio: 2.1
    error: 0.9
    of: {from: times, kernel: mh, rungs: 32, observable: psi3_tilde}
    to: {kernel: imh}
  - id: table1-32-mgs-beta-speedup
    place: "Table 1, lower half"
    says: "τ of β, MH over MGS, K = 32"
    conclusion: *few-rungs
    subject: τ of β and of the energy
    ratio: 1.0
    error: 0.2
    of: {from: times, kernel: mh, rungs: 32, observable: beta}
    to: {kernel: mgs}
  - id: table1-32-mgs-energy-speedup
    place: "Table 1, lower half"
    says: "τ of the total energy, MH over MGS, K = 32"
    conclusion: *few-rungs
    subject: τ of β and of the energy
    ratio: 1.0
    error: 0.2
    of: {from: times, kernel: mh, rungs: 32, observable: total_energy}
    to: {kernel: mgs}
  - id: table1-32-mgs-phi3-speedup
    place: "Table 1, lower half"
    says: "τ of φ3, MH over MGS, K = 32"
    conclusion: *angles
    subject: the dihedral angles
    ratio: 1.6
    error: 0.7
    of: {from: times, kernel: mh, rungs: 32, observable: phi3_tilde}
    to: {kernel: mgs}
  - id: table1-32-mgs-psi3-speedup
    place: "Table 1, lower half"
    says: "τ of ψ3, MH over MGS, K = 32"
    conclusion: *angles
    subject: the dihedral angles
    ratio: 1.6
    error: 0.7
    of: {from: times, kernel: mh, rungs: 32, observable: psi3_tilde}
    to: {kernel: mgs}
  - id: table1-32-imgs-beta-speedup
    place: "Table 1, lower half"
    says: "τ of β, MH over IMGS, K = 32"
    conclusion: *few-rungs
    subject: τ of β and of the energy
    ratio: 1.2
    error: 0.2
    of: {from: times, kernel: mh, rungs: 32, observable: beta}
    to: {kernel: imgs}
  - id: table1-32-imgs-energy-speedup
    place: "Table 1, lower half"
    says: "τ of the total energy, MH over IMGS, K = 32"
    conclusion: *few-rungs
    subject: τ of β and of the energy
    ratio: 1.2
    error: 0.2
    of: {from: times, kernel: mh, rungs: 32, observable: total_energy}
    to: {kernel: imgs}
  - id: table1-32-imgs-phi3-speedup
    place: "Table 1, lower half"
    says: "τ of φ3, MH over IMGS, K = 32"
    conclusion: *angles
    subject: the dihedral angles
    ratio: 1.4
    error: 0.9
    of: {from: times, kernel: mh, rungs: 32, observable: phi3_tilde}
    to: {kernel: imgs}
  - id: table1-32-imgs-psi3-speedup
    place: "Table 1, lower half"
    says: "τ of ψ3, MH over IMGS, K = 32"
    conclusion: *angles
    subject: the dihedral angles
    ratio: 1.4
    error: 0.6
    of: {from: times, kernel: mh, rungs: 32, observable: psi3_tilde}
    to: {kernel: imgs}
  - id: table1-512-imh-beta-speedup
    place: "Table 1, lower half"
    says: "τ of β, MH over IMH, K = 512"
    conclusion: &speedups "For the peptide on 512 rungs, the gains over MH for β and the energy have the sizes in Table 1."
    subject: τ of β and of the energy
    ratio: 8.5
    error: 2.1
    of: {from: times, kernel: mh, rungs: 512, observable: beta}
    to: {kernel: imh}
    explanation: *short
  - id: table1-512-imh-energy-speedup
    place: "Table 1, lower half"
    says: "τ of the total energy, MH over IMH, K = 512"
    conclusion: *speedups
    subject: τ of β and of the energy
    ratio: 7.7
    error: 1.8
    of: {from: times, kernel: mh, rungs: 512, observable: total_energy}
    to: {kernel: imh}
    explanation: *short
  - id: table1-512-imh-phi3-speedup
    place: "Table 1, lower half"
    says: "τ of φ3, MH over IMH, K = 512"
    conclusion: *angles
    subject: the dihedral angles
    ratio: 1.6
    error: 0.8
    of: {from: times, kernel: mh, rungs: 512, observable: phi3_tilde}
    to: {kernel: imh}
  - id: table1-512-imh-psi3-speedup
    place: "Table 1, lower half"
    says: "τ of ψ3, MH over IMH, K = 512"
    conclusion: *angles
    subject: the dihedral angles
    ratio: 1.2
    error: 0.4
    of: {from: times, kernel: mh, rungs: 512, observable: psi3_tilde}
    to: {kernel: imh}
  - id: table1-512-mgs-beta-speedup
    place: "Table 1, lower half"
    says: "τ of β, MH over MGS, K = 512"
    conclusion: *speedups
    subject: τ of β and of the energy
    ratio: 11.4
    error: 2.2
    of: {from: times, kernel: mh, rungs: 512, observable: beta}
    to: {kernel: mgs}
    explanation: *short
  - id: table1-512-mgs-energy-speedup
    place: "Table 1, lower half"
    says: "τ of the total energy, MH over MGS, K = 512"
    conclusion: *speedups
    subject: τ of β and of the energy
    ratio: 10.3
    error: 2.1
    of: {from: times, kernel: mh, rungs: 512, observable: total_energy}
    to: {kernel: mgs}
    explanation: *short
  - id: table1-512-mgs-phi3-speedup
    place: "Table 1, lower half"
    says: "τ of φ3, MH over MGS, K = 512"
    conclusion: *angles
    subject: the dihedral angles
    ratio: 2.8
    error: 1.4
    of: {from: times, kernel: mh, rungs: 512, observable: phi3_tilde}
    to: {kernel: mgs}
  - id: table1-512-mgs-psi3-speedup
    place: "Table 1, lower half"
    says: "τ of ψ3, MH over MGS, K = 512"
    conclusion: *angles
    subject: the dihedral angles
    ratio: 1.7
    error: 0.4
    of: {from: times, kernel: mh, rungs: 512, observable: psi3_tilde}
    to: {kernel: mgs}
  - id: table1-512-imgs-beta-speedup
    place: "Table 1, lower half"
    says: "τ of β, MH over IMGS, K = 512"
    conclusion: *speedups
    subject: τ of β and of the energy
    ratio: 12.7
    error: 2.5
    of: {from: times, kernel: mh, rungs: 512, observable: beta}
    to: {kernel: imgs}
    explanation: *short
  - id: table1-512-imgs-energy-speedup
    place: "Table 1, lower half"
    says: "τ of the total energy, MH over IMGS, K = 512"
    conclusion: *speedups
    subject: τ of β and of the energy
    ratio: 11.5
    error: 2.4
    of: {from: times, kernel: mh, rungs: 512, observable: total_energy}
    to: {kernel: imgs}
    explanation: *short
  - id: table1-512-imgs-phi3-speedup
    place: "Table 1, lower half"
    says: "τ of φ3, MH over IMGS, K = 512"
    conclusion: *angles
    subject: the dihedral angles
    ratio: 1.9
    error: 1.1
    of: {from: times, kernel: mh, rungs: 512, observable: phi3_tilde}
    to: {kernel: imgs}
  - id: table1-512-imgs-psi3-speedup
    place: "Table 1, lower half"
    says: "τ of ψ3, MH over IMGS, K = 512"
    conclusion: *angles
    subject: the dihedral angles
    ratio: 1.5
    error: 0.5
    of: {from: times, kernel: mh, rungs: 512, observable: psi3_tilde}
    to: {kernel: imgs}
