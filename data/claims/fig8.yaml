# What the paper states about the relaxation of the magnetisation. Times are compared in sweeps.
version: 1
figure: fig8
claims:
  - id: fig8-coldest-slowest
    place: "Discussion: paragraph on Figure 8"
    says: "No kernel relaxes more slowly than the coldest rung alone"
    greater: true
    of: {from: cold-times}
    to: {from: times, kernel: [mh, imh, imgs], rungs: [32, 512]}
  - id: fig8-hottest-fastest
    place: "Discussion: paragraph on Figure 8"
    says: "No kernel relaxes faster than the hottest rung alone"
    greater: true
    of: {from: times, rungs: [32, 512], observable: magnetisation}
    to: {from: hot-times, kernel: fixed, rungs: 32}
  - id: fig8-optimum-below-coldest
    place: "Discussion: paragraph on Figure 8"
    says: "The optimum is faster than the coldest rung"
    greater: true
    of: {from: cold-times}
    to: {from: rates, rungs: [32, 512]}
  - id: fig8-optimum-above-hottest
    place: "Discussion: paragraph on Figure 8"
    says: "The optimum is slower than the hottest rung"
    greater: true
    of: {from: rates}
    to: {from: hot-times, rungs: 32}
  - id: fig8-optimum-is-a-bound
    place: "Discussion: paragraph on Figure 8"
    says: "No kernel beats the optimum"
    greater: true
    of: {from: times, rungs: [32, 512], observable: magnetisation}
    to: {from: rates, kernel: fixed}
  - id: fig8-imgs-closest
    place: "Discussion: paragraph on Figure 8"
    says: "IMGS lies closest to the optimum"
    greater: true
    of: {from: times, kernel: [mh, imh], rungs: [32, 512], observable: magnetisation}
    to: {kernel: imgs}
