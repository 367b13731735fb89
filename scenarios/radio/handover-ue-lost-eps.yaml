title: The UE is lost in a handover by S1, and then in one by X2
covers: [K2, K13]
tags: [eps, in-call]
cells:
  - {name: lte}
  - {name: next, rat: e-utra}
steps:
  - power-on
  - await: registered
  - dial
  - await: call
  - fail-handover: ue-lost
  - wait: 35s
  - fail-handover: ue-lost-direct
  - wait: 5s
expect:
  rules: [connection-recovered]
  outcomes: [kept]
