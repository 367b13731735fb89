title: The call is handed over by S1 to another tracking area, and back
covers: [K13]
tags: [eps, in-call]
cells:
  - {name: lte}
  - {name: next, rat: e-utra, tac: 2}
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
