version: 1
figure: picture
claims:
  - {id: one, place: nowhere, says: IMH is slower, greater: true, of: {from: times, kernel: imh}, to: {kernel: imgs}}
