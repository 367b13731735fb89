title: A call enters another tracking area in EPS
covers: [K3]
tags: [eps, in-call]
cells:
  - {name: lte}
  - {name: next, rat: e-utra, tac: 2}
steps:
  - cells: [lte]
  - power-on
  - await: registered
  - dial
  - await: call
  - cells: [next]
expect:
  rules: [call-updates-area]
