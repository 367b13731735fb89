title: An emergency call moves from EPS to 5GS and back
covers: [T0]
tags: [transfer, no-fault]
needs: [transfer]
steps:
  - cells: [lte]
  - power-on
  - await: registered
  - dial
  - await: call
  - cells: [nr, lte]
  - wait: 15s
  - cells: [lte, nr]
  - wait: 15s
expect:
  rules: [transfer-request-form]
  outcomes: [transferred]
