# What the paper states about ALA5 in explicit water with 512 rungs.
version: 1
figure: fig7
system: ALA5 in explicit water
claims:
  - id: fig7-mh-profile
    place: "MD simulations, Results, second paragraph"
    panel: g
    says: "MH gives the profile in φ3 of plain dynamics"
    conclusion: &profile "Every kernel gives the peptide's free-energy profile of plain dynamics."
    subject: the dihedral angles
    ratio: 1
    of: {from: phi3, kernel: mh, rungs: 512}
    to: {from: baseline-phi3, kernel: fixed, rungs: 32}
    where_error_below: 0.15
  - id: fig7-imh-profile
    place: "MD simulations, Results, second paragraph"
    panel: h
    says: "IMH gives the profile in φ3 of plain dynamics"
    conclusion: *profile
    subject: the dihedral angles
    ratio: 1
    of: {from: phi3, kernel: imh, rungs: 512}
    to: {from: baseline-phi3, kernel: fixed, rungs: 32}
    where_error_below: 0.15
  - id: fig7-mgs-profile
    place: "MD simulations, Results, second paragraph"
    panel: i
    says: "MGS gives the profile in φ3 of plain dynamics"
    conclusion: *profile
    subject: the dihedral angles
    ratio: 1
    of: {from: phi3, kernel: mgs, rungs: 512}
    to: {from: baseline-phi3, kernel: fixed, rungs: 32}
    where_error_below: 0.15
  - id: fig7-imgs-profile
    place: "MD simulations, Results, second paragraph"
    panel: j
    says: "IMGS gives the profile in φ3 of plain dynamics"
    conclusion: *profile
    subject: the dihedral angles
    ratio: 1
    of: {from: phi3, kernel: imgs, rungs: 512}
    to: {from: baseline-phi3, kernel: fixed, rungs: 32}
    where_error_below: 0.15
  - id: fig7-mh-above-imgs
    place: "MD simulations, Results, first paragraph"
    panel: e
    says: "β and the energy relax faster under IMGS than under MH"
    conclusion: &long "For the peptide on 512 rungs, β and the energy relax faster under IMGS than under MH or IMH, and as fast as under MGS."
    subject: τ of β and of the energy
    greater: true
    of: {from: times, kernel: mh, rungs: 512, observable: [beta, total_energy]}
    to: {kernel: imgs}
  - id: fig7-imh-above-imgs
    place: "MD simulations, Results, first paragraph"
    panel: e
    says: "β and the energy relax faster under IMGS than under IMH"
    conclusion: *long
    subject: τ of β and of the energy
    greater: true
    of: {from: times, kernel: imh, rungs: 512, observable: [beta, total_energy]}
    to: {kernel: imgs}
  - id: fig7-mgs-like-imgs
    place: "MD simulations, Results, first paragraph"
    panel: e
    says: "For β and the energy, IMGS has no conclusive gain over MGS"
    conclusion: *long
    subject: τ of β and of the energy
    ratio: 1
    of: {from: times, kernel: mgs, rungs: 512, observable: [beta, total_energy]}
    to: {kernel: imgs}
  - id: fig7-angles-mh-slowest
    place: "Discussion, fourth paragraph"
    panel: l
    says: "φ3 and ψ3 relax faster under IMH, MGS and IMGS than under MH"
    conclusion: &angles "The peptide's backbone angles relax faster under IMH, MGS and IMGS than under MH, by the stated amounts."
    subject: the dihedral angles
    greater: true
    of: {from: times, kernel: mh, rungs: 512, observable: [phi3_tilde, psi3_tilde]}
    to: {kernel: [imh, mgs, imgs]}
  - id: fig7-angles-alike
    place: "Discussion, fourth paragraph"
    panel: l
    says: "For φ3 and ψ3, IMH and MGS perform like IMGS"
    conclusion: *angles
    subject: the dihedral angles
    ratio: 1
    of: {from: times, kernel: [imh, mgs], rungs: 512, observable: [phi3_tilde, psi3_tilde]}
    to: {kernel: imgs}
