# What the paper states about the 25 × 25 lattice.
version: 1
figure: fig3
system: the 25 × 25 Ising lattice
claims:
  - id: fig3-averages-agree
    place: "Ising model: top row of Figure 3"
    panel: a
    says: "IGS and IMGS give the same energy, magnetisation and specific heat as MGS"
    conclusion: "The irreversible kernels sample the right distribution."
    ratio: 1
    of: {from: thermodynamics, kernel: [igs, imgs], observable: [energy_density, abs_magnetisation, specific_heat]}
    to: {kernel: mgs}
  - id: fig3-beta-igs-gain
    place: "Ising model: bottom row of Figure 3; Discussion"
    panel: j
    says: "τ of β under IGS, δ = 0 over δ = 1"
    conclusion: &threefold "Full irreversibility makes IGS and IMGS about three times as fast."
    ratio: 3.3
    of: {from: times, kernel: igs, delta: 0, observable: beta}
    to: {delta: 1}
    pooled: true
    explanation: &unknown >-
      The cause is unknown. Lifting helps, as the paper says, but by about a tenth, and for β and the energy
      the solution of the ideal chain says the same. None of the usual estimators comes near 3.3, nor does the
      flip rule SH1, and the unit of time cancels in a ratio. The nearest that we found is to take φ = ½ at
      every δ, where the paper has 1/(1 + δ). That rejects half the moves at δ = 0 and doubles the gain, which
      still falls short.
  - id: fig3-energy-igs-gain
    place: "Ising model: bottom row of Figure 3; Discussion"
    panel: k
    says: "τ of the energy under IGS, δ = 0 over δ = 1"
    conclusion: *threefold
    ratio: 3.3
    of: {from: times, kernel: igs, delta: 0, observable: energy_density}
    to: {delta: 1}
    pooled: true
    explanation: *unknown
  - id: fig3-chi-igs-gain
    place: "Ising model: bottom row of Figure 3; Discussion"
    panel: l
    says: "τ of χ under IGS, δ = 0 over δ = 1"
    conclusion: *threefold
    ratio: 3.3
    of: {from: times, kernel: igs, delta: 0, observable: susceptibility}
    to: {delta: 1}
    pooled: true
    explanation: *unknown
  - id: fig3-beta-imgs-gain
    place: "Ising model: bottom row of Figure 3; Discussion"
    panel: j
    says: "τ of β under IMGS, δ = 0 over δ = 1"
    conclusion: *threefold
    ratio: 3.3
    of: {from: times, kernel: imgs, delta: 0, observable: beta}
    to: {delta: 1}
    pooled: true
    explanation: *unknown
  - id: fig3-energy-imgs-gain
    place: "Ising model: bottom row of Figure 3; Discussion"
    panel: k
    says: "τ of the energy under IMGS, δ = 0 over δ = 1"
    conclusion: *threefold
    ratio: 3.3
    of: {from: times, kernel: imgs, delta: 0, observable: energy_density}
    to: {delta: 1}
    pooled: true
    explanation: *unknown
  - id: fig3-chi-imgs-gain
    place: "Ising model: bottom row of Figure 3; Discussion"
    panel: l
    says: "τ of χ under IMGS, δ = 0 over δ = 1"
    conclusion: *threefold
    ratio: 3.3
    of: {from: times, kernel: imgs, delta: 0, observable: susceptibility}
    to: {delta: 1}
    pooled: true
    explanation: *unknown
  - id: fig3-beta-lifting-helps
    place: "Ising model: second and third row of Figure 3"
    panel: d
    says: "δ = 1 makes β relax faster than δ = 0 does"
    conclusion: &lifting "Irreversibility makes a Gibbs kernel faster, and δ = 1 does so most."
    greater: true
    of: {from: times, delta: 0, observable: beta}
    to: {delta: 1}
    pooled: true
  - id: fig3-energy-lifting-helps
    place: "Ising model: second and third row of Figure 3"
    panel: e
    says: "δ = 1 makes the energy relax faster than δ = 0 does"
    conclusion: *lifting
    greater: true
    of: {from: times, delta: 0, observable: energy_density}
    to: {delta: 1}
    pooled: true
  - id: fig3-chi-lifting-helps
    place: "Ising model: second and third row of Figure 3"
    panel: f
    says: "δ = 1 makes χ relax faster than δ = 0 does"
    conclusion: *lifting
    greater: true
    of: {from: times, delta: 0, observable: susceptibility}
    to: {delta: 1}
    pooled: true
  - id: fig3-largest-delta-best
    place: "Discussion, second paragraph"
    panel: j
    says: "δ = 1 gives a shorter τ of β than δ = 0.5"
    conclusion: *lifting
    greater: true
    of: {from: times, delta: 0.5, observable: beta}
    to: {delta: 1}
    pooled: true
  - id: fig3-igs-above-imgs
    place: "Ising model: second and third row of Figure 3"
    panel: j
    says: "IMGS improves modestly on IGS (τ of β, δ = 1)"
    conclusion: "IMGS is a little faster than IGS on the lattice."
    greater: true
    of: {from: times, kernel: igs, delta: 1, observable: beta}
    to: {kernel: imgs, delta: 1}
    pooled: true
  - id: fig3-independent-of-k
    place: "Ising model: bottom row of Figure 3"
    panel: j
    says: "τ is independent of K, for every δ"
    conclusion: "As rungs are added, τ grows with the square of their number under MH, in proportion to it under IMH, and not at all under IMGS."
    exponent: 0
    of: {from: growth}
