title: An emergency call moves from EPS to 5GS
covers: [T0]
cases: [38.523-1:11.4.11]
tags: [transfer, no-fault, smoke]
needs: [transfer]
steps:
  - cells: [lte]
  - power-on
  - await: registered
  - dial
  - await: call
  - cells: [nr, lte]
  - wait: 15s
  - call-back
expect:
  rules: [transfer-request-form]
  outcomes: [transferred]
