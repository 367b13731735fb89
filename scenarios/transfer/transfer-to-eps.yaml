title: An emergency call moves from 5GS to EPS
covers: [T0]
tags: [transfer, no-fault, smoke]
needs: [transfer]
steps:
  - cells: [nr]
  - power-on
  - await: registered
  - dial
  - await: call
  - cells: [lte, nr]
  - wait: 15s
  - call-back
expect:
  rules: [transfer-request-form]
  outcomes: [transferred]
