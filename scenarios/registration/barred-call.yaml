title: An emergency call in a barred cell, until barring is lifted
covers: [R11]
tags: [5gs, new-call, barring]
steps:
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
