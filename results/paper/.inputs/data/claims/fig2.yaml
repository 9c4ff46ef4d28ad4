# What the paper states about the double well with 512 rungs.
version: 1
figure: fig2
system: the double well
claims:
  - id: fig2-beta-mh-over-imgs
    place: "1D Model potential: paragraph on Figure 2"
    panel: g
    says: "τ of β, MH over IMGS"
    conclusion: "IMGS shortens τ of β by the stated factors against MH."
    ratio: 12500
    of: {from: long-times, kernel: mh, rungs: 512, observable: beta}
    to: {from: times, kernel: imgs}
    explanation: >-
      Our measurement agrees with the solution of the chain on a grid. The estimator that would explain Figure
      1 lowers this ratio fourfold too. Besides, 10⁶ iterations are only ten times τ under MH, so a single run
      of that length reads low and scatters widely. With both effects, the paper's value lies within the
      scatter. A cut-off near lag 10 000 would give it too. The paper's conclusion stands: IMGS gains more
      than it reports.
  - id: fig2-beta-imh-over-imgs
    place: "1D Model potential: paragraph on Figure 2"
    panel: g
    says: "τ of β, IMH over IMGS"
    conclusion: &gains "The gains of IMGS over IMH, and over MH for the slow coordinate, have about the stated sizes."
    ratio: 79.2
    of: {from: long-times, kernel: imh, rungs: 512, observable: beta}
    to: {from: times, kernel: imgs}
  - id: fig2-x-mh-over-imgs
    place: "1D Model potential: paragraph on Figure 2"
    panel: i
    says: "τ of x, MH over IMGS"
    conclusion: *gains
    ratio: 14.7
    of: {from: long-times, kernel: mh, rungs: 512, observable: x}
    to: {from: times, kernel: imgs}
    explanation: >-
      Our measurement agrees with the solution of the chain on a grid. Chance is enough to explain the gap:
      under MH, single runs of 10⁶ iterations give values of τ that scatter by half of it, and the paper's
      value lies well within that scatter.
  - id: fig2-x-imh-over-imgs
    place: "1D Model potential: paragraph on Figure 2"
    panel: i
    says: "τ of x, IMH over IMGS"
    conclusion: *gains
    ratio: 3.4
    of: {from: long-times, kernel: imh, rungs: 512, observable: x}
    to: {from: times, kernel: imgs}
  - id: fig2-imgs-unchanged
    place: "1D Model potential: paragraph on Figure 2"
    panel: g
    says: "Under IMGS, β, the energy and x relax as they do at K = 32"
    conclusion: &growth "As rungs are added, τ grows with the square of their number under MH, in proportion to it under IMH, and not at all under IMGS."
    ratio: 1
    of: {from: times, kernel: imgs, rungs: 512}
    to: {rungs: 32}
  - id: fig2-mh-exponent
    place: "1D Model potential: paragraph on Figure 2"
    panel: g
    says: "τ of β under MH grows as K²"
    conclusion: *growth
    exponent: 2
    of: {from: growth, kernel: mh, observable: beta}
  - id: fig2-imh-exponent
    place: "1D Model potential: paragraph on Figure 2"
    panel: g
    says: "τ of β under IMH grows as K"
    conclusion: *growth
    exponent: 1
    of: {from: growth, kernel: imh, observable: beta}
  - id: fig2-igs-like-imgs
    place: "1D Model potential: last paragraph but one"
    panel: g
    says: "IGS performs very like IMGS"
    conclusion: &alike "IGS performs much like IMGS, and so does MGS for all but β."
    ratio: 1
    of: {from: times, kernel: igs, rungs: 512}
    to: {kernel: imgs}
  - id: fig2-mgs-like-imgs
    place: "1D Model potential: last paragraph but one"
    panel: h
    says: "For the energy and x, MGS is hardly worse than IMGS"
    conclusion: *alike
    ratio: 1
    of: {from: times, kernel: mgs, rungs: 512, observable: [energy, x]}
    to: {kernel: imgs}
  - id: fig2-beta-mgs-above-imgs
    place: "1D Model potential: last paragraph but one"
    panel: g
    says: "β relaxes faster under IMGS than under MGS"
    conclusion: "Irreversibility makes a Gibbs kernel faster, and δ = 1 does so most."
    greater: true
    of: {from: times, kernel: mgs, rungs: 512, observable: beta}
    to: {kernel: imgs}
  - id: fig2-imh-even-occupancy
    place: "1D Model potential: paragraph on Figure 2"
    panel: e
    says: "IMH visits the rungs evenly"
    conclusion: &right "The irreversible kernels sample the right distribution."
    ratio: 1
    of: {from: occupancy, kernel: imh, rungs: 512}
  - id: fig2-profile-exact
    place: "1D Model potential: bottom row of Figures 1 and 2"
    panel: j
    says: "IMGS gives the exact distribution of x at β = 1"
    conclusion: *right
    ratio: 1
    of: {from: cold, kernel: imgs, rungs: 512}
