title: The call is handed over by Xn to another tracking area, and back
covers: [K13]
tags: [5gs, in-call]
cells:
  - {name: nr}
  - {name: next, rat: nr, tac: 2}
steps:
  - power-on
  - await: registered
  - dial
  - await: call
  - hand-over: direct
  - wait: 35s
  - hand-over: direct
expect:
  rules: [update-after-handover]
  outcomes: [kept]
