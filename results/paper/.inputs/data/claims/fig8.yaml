# What the paper states about the relaxation of the magnetisation. Times are compared in sweeps.
version: 1
figure: fig8
system: the 12 × 12 Ising lattice
claims:
  - id: fig8-coldest-above-mh
    place: "Discussion: paragraph on Figure 8"
    panel: a
    says: "MH relaxes faster than the coldest rung alone"
    conclusion: &bounds "Tempering relaxes faster than the coldest rung alone, but slower than the hottest rung or the theoretical optimum."
    greater: true
    of: {from: cold-times}
    to: {from: long-times, kernel: mh, rungs: [32, 512], observable: magnetisation}
  - id: fig8-coldest-above-lifted
    place: "Discussion: paragraph on Figure 8"
    panel: a
    says: "IMH and IMGS relax faster than the coldest rung alone"
    conclusion: *bounds
    greater: true
    of: {from: cold-times}
    to: {from: times, kernel: [imh, imgs], rungs: [32, 512], observable: magnetisation}
  - id: fig8-mh-above-hottest
    place: "Discussion: paragraph on Figure 8"
    panel: a
    says: "MH relaxes more slowly than the hottest rung alone"
    conclusion: *bounds
    greater: true
    of: {from: long-times, kernel: mh, rungs: [32, 512], observable: magnetisation}
    to: {from: hot-times, kernel: fixed, rungs: 32}
  - id: fig8-lifted-above-hottest
    place: "Discussion: paragraph on Figure 8"
    panel: a
    says: "IMH and IMGS relax more slowly than the hottest rung alone"
    conclusion: *bounds
    greater: true
    of: {from: times, kernel: [imh, imgs], rungs: [32, 512], observable: magnetisation}
    to: {from: hot-times, kernel: fixed, rungs: 32}
  - id: fig8-coldest-above-optimum
    place: "Discussion: paragraph on Figure 8"
    panel: a
    says: "The optimum is faster than the coldest rung"
    conclusion: *bounds
    greater: true
    of: {from: cold-times}
    to: {from: rates, rungs: [32, 512]}
  - id: fig8-optimum-above-hottest
    place: "Discussion: paragraph on Figure 8"
    panel: a
    says: "The optimum is slower than the hottest rung"
    conclusion: *bounds
    greater: true
    of: {from: rates}
    to: {from: hot-times, rungs: 32}
  - id: fig8-lifted-above-optimum
    place: "Discussion: paragraph on Figure 8"
    panel: a
    says: "Neither IMH nor IMGS beats the optimum"
    conclusion: *bounds
    greater: true
    of: {from: times, kernel: [imh, imgs], rungs: [32, 512], observable: magnetisation}
    to: {from: rates, kernel: fixed}
  - id: fig8-mh-above-imgs
    place: "Discussion: paragraph on Figure 8"
    panel: a
    says: "IMGS lies closer to the optimum than MH"
    conclusion: &faster "IMGS mixes faster than IMH, and both mix faster than MH."
    greater: true
    of: {from: long-times, kernel: mh, rungs: [32, 512], observable: magnetisation}
    to: {from: times, kernel: imgs}
  - id: fig8-imh-above-imgs
    place: "Discussion: paragraph on Figure 8"
    panel: a
    says: "IMGS lies closer to the optimum than IMH"
    conclusion: *faster
    greater: true
    of: {from: times, kernel: imh, rungs: [32, 512], observable: magnetisation}
    to: {kernel: imgs}
