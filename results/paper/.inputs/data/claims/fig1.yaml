# What the paper states about the double well with 32 rungs.
version: 1
figure: fig1
system: the double well
claims:
  - id: fig1-beta-mh-over-imgs
    place: "1D Model potential: third row of Figure 1"
    panel: g
    says: "τ of β, MH over IMGS"
    conclusion: "IMGS shortens τ of β by the stated factors against MH."
    ratio: 87.6
    of: {from: times, kernel: mh, rungs: 32, observable: beta}
    to: {from: times, kernel: imgs}
    explanation: >-
      Our measurement agrees with the solution of the chain on a grid, which uses no samples. The likely cause
      is the estimator. Under IMGS, C(t) swings below zero, and a sum that stops at its first zero leaves out
      the negative part; if the sum also counts C(0), τ comes out four times too long. That one estimator
      brings this ratio to the paper's, and comes within a tenth of its two ratios of IMH to IMGS. We tried it
      after seeing the numbers, and the paper does not state its estimator, so it is a conjecture. Another
      reading of the end rungs or of the flip does not give the number, and the unit of time cancels in a
      ratio. The paper's conclusion stands: IMGS gains more than it reports.
  - id: fig1-beta-imh-over-imgs
    place: "1D Model potential: third row of Figure 1"
    panel: g
    says: "τ of β, IMH over IMGS"
    conclusion: &gains "The gains of IMGS over IMH, and over MH for the slow coordinate, have about the stated sizes."
    ratio: 5.2
    of: {from: times, kernel: imh, rungs: 32, observable: beta}
    to: {from: times, kernel: imgs}
  - id: fig1-beta-mh-above-imh
    place: "1D Model potential: top row of Figure 1"
    panel: g
    says: "β mixes better under IMH than under MH"
    conclusion: &faster "IMGS mixes faster than IMH, and both mix faster than MH."
    greater: true
    of: {from: long-times, kernel: mh, rungs: 32, observable: beta}
    to: {kernel: imh}
  - id: fig1-energy-imgs-fastest
    place: "1D Model potential: third row of Figure 1"
    panel: h
    says: "The energy relaxes faster under IMGS than under MH and IMH"
    conclusion: *faster
    greater: true
    of: {from: long-times, kernel: [mh, imh], rungs: 32, observable: energy}
    to: {from: times, kernel: imgs}
  - id: fig1-x-mh-above-imgs
    place: "1D Model potential: third row of Figure 1"
    panel: i
    says: "x relaxes faster under IMGS than under MH"
    conclusion: *faster
    greater: true
    of: {from: long-times, kernel: mh, rungs: 32, observable: x}
    to: {from: times, kernel: imgs}
  - id: fig1-x-imh-like-imgs
    place: "1D Model potential: third row of Figure 1"
    panel: i
    says: "For x, IMGS gains little over IMH"
    conclusion: *gains
    ratio: 1
    of: {from: long-times, kernel: imh, rungs: 32, observable: x}
    to: {from: times, kernel: imgs}
  - id: fig1-igs-like-imgs
    place: "1D Model potential: last paragraph but one"
    panel: g
    says: "IGS performs very like IMGS"
    conclusion: &alike "IGS performs much like IMGS, and so does MGS for all but β."
    ratio: 1
    of: {from: times, kernel: igs, rungs: 32}
    to: {kernel: imgs}
  - id: fig1-mgs-like-imgs
    place: "1D Model potential: last paragraph but one"
    panel: h
    says: "For the energy and x, MGS is hardly worse than IMGS"
    conclusion: *alike
    ratio: 1
    of: {from: times, kernel: mgs, rungs: 32, observable: [energy, x]}
    to: {kernel: imgs}
  - id: fig1-beta-mgs-above-imgs
    place: "1D Model potential: last paragraph but one"
    panel: g
    says: "β relaxes faster under IMGS than under MGS"
    conclusion: "Irreversibility makes a Gibbs kernel faster, and δ = 1 does so most."
    greater: true
    of: {from: times, kernel: mgs, rungs: 32, observable: beta}
    to: {kernel: imgs}
  - id: fig1-even-occupancy
    place: "Figure 1, second row"
    panel: d
    says: "Every rung is visited with probability 1/K"
    conclusion: &right "The irreversible kernels sample the right distribution."
    ratio: 1
    of: {from: occupancy, kernel: [mh, imh, imgs], rungs: 32}
  - id: fig1-profile-exact
    place: "1D Model potential: bottom row of Figures 1 and 2"
    panel: j
    says: "IMGS gives the exact distribution of x at β = 1"
    conclusion: *right
    ratio: 1
    of: {from: cold, kernel: imgs, rungs: 32}
