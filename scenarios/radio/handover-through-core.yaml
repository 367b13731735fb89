title: The call is handed over by N2 to another tracking area, and back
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
  - hand-over: through-core
  - wait: 35s
  - hand-over: through-core
expect:
  rules: [update-after-handover]
  outcomes: [kept]
