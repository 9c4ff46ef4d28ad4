version: 1
figure: picture
claims:
  - {id: one, place: nowhere, says: MH is slower, greater: true, of: {from: times, kernel: mh}, to: {kernel: imgs}}
