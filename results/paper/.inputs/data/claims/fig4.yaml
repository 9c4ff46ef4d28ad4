# What the paper states about the 12 × 12 lattice.
version: 1
figure: fig4
system: the 12 × 12 Ising lattice
claims:
  - id: fig4-beta-mh-exponent
    place: "Ising model: bottom row of Figure 4"
    panel: j
    says: "z of β under MH"
    conclusion: &growth "As rungs are added, τ grows with the square of their number under MH, in proportion to it under IMH, and not at all under IMGS."
    exponent: 2
    of: {from: long-growth, kernel: mh, observable: beta}
  - id: fig4-beta-imh-exponent
    place: "Ising model: bottom row of Figure 4"
    panel: j
    says: "z of β under IMH"
    conclusion: *growth
    exponent: 1
    of: {from: growth, kernel: imh, observable: beta}
  - id: fig4-beta-imgs-exponent
    place: "Ising model: bottom row of Figure 4"
    panel: j
    says: "z of β under IMGS"
    conclusion: *growth
    exponent: 0
    of: {from: growth, kernel: imgs, observable: beta}
  - id: fig4-energy-mh-exponent
    place: "Ising model: bottom row of Figure 4"
    panel: l
    says: "z of the energy under MH"
    conclusion: *growth
    exponent: 2
    of: {from: long-growth, kernel: mh, observable: energy_density}
  - id: fig4-energy-imh-exponent
    place: "Ising model: bottom row of Figure 4"
    panel: l
    says: "z of the energy under IMH"
    conclusion: *growth
    exponent: 1
    of: {from: growth, kernel: imh, observable: energy_density}
  - id: fig4-energy-imgs-exponent
    place: "Ising model: bottom row of Figure 4"
    panel: l
    says: "z of the energy under IMGS"
    conclusion: *growth
    exponent: 0
    of: {from: growth, kernel: imgs, observable: energy_density}
  - id: fig4-chi-mh-exponent
    place: "Ising model: bottom row of Figure 4"
    panel: k
    says: "z of χ under MH"
    conclusion: *growth
    exponent: 2
    of: {from: long-growth, kernel: mh, observable: susceptibility}
  - id: fig4-chi-imh-exponent
    place: "Ising model: bottom row of Figure 4"
    panel: k
    says: "z of χ under IMH"
    conclusion: *growth
    exponent: 1
    of: {from: growth, kernel: imh, observable: susceptibility}
  - id: fig4-chi-imgs-exponent
    place: "Ising model: bottom row of Figure 4"
    panel: k
    says: "z of χ under IMGS"
    conclusion: *growth
    exponent: 0
    of: {from: growth, kernel: imgs, observable: susceptibility}
  - id: fig4-mh-above-imgs
    place: "Ising model: bottom row of Figure 4"
    panel: j
    says: "IMGS beats MH for β, the energy and χ, up to K = 256"
    conclusion: &faster "IMGS mixes faster than IMH, and both mix faster than MH."
    greater: true
    of: {from: long-times, rungs: [32, 128, 256], observable: [beta, energy_density, susceptibility]}
    to: {from: times, kernel: imgs}
  - id: fig4-mh-above-imgs-at-512
    place: "Ising model: bottom row of Figure 4"
    panel: j
    says: "IMGS beats MH for β, the energy and χ at K = 512"
    conclusion: *faster
    greater: true
    of: {from: long-times, rungs: 512, observable: [beta, energy_density, susceptibility]}
    to: {from: times, kernel: imgs}
  - id: fig4-imh-above-imgs
    place: "Ising model: bottom row of Figure 4"
    panel: j
    says: "IMGS beats IMH for β, the energy and χ at every K"
    conclusion: *faster
    greater: true
    of: {from: times, kernel: imh, observable: [beta, energy_density, susceptibility]}
    to: {kernel: imgs}
  - id: fig4-imgs-overlap
    place: "Figure 4, caption"
    panel: g
    says: "Under IMGS, C(t) is the same at K = 32 and 512"
    conclusion: *growth
    ratio: 1
    of: {from: times, kernel: imgs, rungs: 512, observable: [beta, energy_density, susceptibility]}
    to: {rungs: 32}
