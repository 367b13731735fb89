title: An emergency call in a barred cell, until barring is lifted
covers: [E2]
tags: [eps, new-call, barring]
steps:
  - cells: [lte]
  - power-on
  - await: registered
  - release
  - bar: all
  - dial
  - wait: 7s
  - bar: none
  - wait: 5s
expect:
  rules: [barring-respected, barring-reported]
