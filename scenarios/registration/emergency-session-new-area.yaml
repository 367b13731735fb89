title: A registered UE moves to another tracking area while idle, and calls there
covers: [R0]
tags: [5gs, new-call]
cells:
  - {name: nr, rat: nr, plmns: [001-01]}
  - {name: next, rat: nr, plmns: [001-01], tac: 2}
steps:
  - cells: [nr]
  - power-on
  - await: registered
  - release
  - cells: [next]
  - await: registered
  - dial
  - await: call
expect:
  rules: [emergency-session-comes-up]
  outcomes: [established]
