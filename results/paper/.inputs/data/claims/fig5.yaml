# What the paper states about ALA5 in explicit water without tempering.
version: 1
figure: fig5
system: ALA5 in explicit water
claims:
  - id: fig5-phi3-slowest
    place: "Figure 5, caption"
    says: "φ3 is the slowest of the angles φ"
    conclusion: &slowest "The peptide's slowest backbone angles are the middle ones, φ3 and ψ3."
    subject: the dihedral angles
    greater: true
    of: {from: baseline-times, observable: phi3_tilde}
    to: {observable: [phi1_tilde, phi2_tilde, phi4_tilde]}
  - id: fig5-psi3-slowest
    place: "Figure 5, caption"
    says: "ψ3 is the slowest of the angles ψ"
    conclusion: *slowest
    subject: the dihedral angles
    greater: true
    of: {from: baseline-times, observable: psi3_tilde}
    to: {observable: [psi1_tilde, psi2_tilde, psi4_tilde]}
