title: A call enters another tracking area
covers: [K3]
tags: [5gs, in-call]
cells:
  - {name: nr}
  - {name: next, rat: nr, tac: 2}
steps:
  - cells: [nr]
  - power-on
  - await: registered
  - dial
  - await: call
  - cells: [next]
expect:
  rules: [call-updates-area]
