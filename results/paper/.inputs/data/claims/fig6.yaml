# What the paper states about ALA5 in explicit water with 32 rungs.
version: 1
figure: fig6
system: ALA5 in explicit water
claims:
  - id: fig6-mh-profile
    place: "MD simulations, Results, second paragraph"
    panel: g
    says: "MH gives the profile in φ3 of plain dynamics"
    conclusion: &profile "Every kernel gives the peptide's free-energy profile of plain dynamics."
    subject: the dihedral angles
    ratio: 1
    of: {from: phi3, kernel: mh, rungs: 32}
    to: {from: baseline-phi3, kernel: fixed, rungs: 32}
    where_error_below: 0.15
  - id: fig6-imh-profile
    place: "MD simulations, Results, second paragraph"
    panel: h
    says: "IMH gives the profile in φ3 of plain dynamics"
    conclusion: *profile
    subject: the dihedral angles
    ratio: 1
    of: {from: phi3, kernel: imh, rungs: 32}
    to: {from: baseline-phi3, kernel: fixed, rungs: 32}
    where_error_below: 0.15
  - id: fig6-mgs-profile
    place: "MD simulations, Results, second paragraph"
    panel: i
    says: "MGS gives the profile in φ3 of plain dynamics"
    conclusion: *profile
    subject: the dihedral angles
    ratio: 1
    of: {from: phi3, kernel: mgs, rungs: 32}
    to: {from: baseline-phi3, kernel: fixed, rungs: 32}
    where_error_below: 0.15
  - id: fig6-imgs-profile
    place: "MD simulations, Results, second paragraph"
    panel: j
    says: "IMGS gives the profile in φ3 of plain dynamics"
    conclusion: *profile
    subject: the dihedral angles
    ratio: 1
    of: {from: phi3, kernel: imgs, rungs: 32}
    to: {from: baseline-phi3, kernel: fixed, rungs: 32}
    where_error_below: 0.15
  - id: fig6-mh-above-imgs
    place: "MD simulations, Results, first paragraph"
    panel: e
    says: "β and the energy relax faster under IMGS than under MH"
    conclusion: &few-rungs "For the peptide on 32 rungs, IMGS gains a little over MH for β and the energy, and nothing clear over IMH or MGS."
    subject: τ of β and of the energy
    greater: true
    of: {from: times, kernel: mh, rungs: 32, observable: [beta, total_energy]}
    to: {kernel: imgs}
  - id: fig6-imh-like-imgs
    place: "MD simulations, Results, first paragraph"
    panel: e
    says: "For β and the energy, IMGS has no conclusive gain over IMH"
    conclusion: *few-rungs
    subject: τ of β and of the energy
    ratio: 1
    of: {from: times, kernel: imh, rungs: 32, observable: [beta, total_energy]}
    to: {kernel: imgs}
  - id: fig6-mgs-like-imgs
    place: "MD simulations, Results, first paragraph"
    panel: e
    says: "For β and the energy, IMGS has no conclusive gain over MGS"
    conclusion: *few-rungs
    subject: τ of β and of the energy
    ratio: 1
    of: {from: times, kernel: mgs, rungs: 32, observable: [beta, total_energy]}
    to: {kernel: imgs}
  - id: fig6-angles-mh-slowest
    place: "Discussion, fourth paragraph"
    panel: l
    says: "φ3 and ψ3 relax faster under IMH, MGS and IMGS than under MH"
    conclusion: &angles "The peptide's backbone angles relax faster under IMH, MGS and IMGS than under MH, by the stated amounts."
    subject: the dihedral angles
    greater: true
    of: {from: times, kernel: mh, rungs: 32, observable: [phi3_tilde, psi3_tilde]}
    to: {kernel: [imh, mgs, imgs]}
  - id: fig6-angles-alike
    place: "Discussion, fourth paragraph"
    panel: l
    says: "For φ3 and ψ3, IMH and MGS perform like IMGS"
    conclusion: *angles
    subject: the dihedral angles
    ratio: 1
    of: {from: times, kernel: [imh, mgs], rungs: 32, observable: [phi3_tilde, psi3_tilde]}
    to: {kernel: imgs}
