title: The UE is lost in a handover by N2, and then in one by Xn
covers: [K2, K13]
tags: [5gs, in-call]
cells:
  - {name: nr}
  - {name: next, rat: nr}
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
