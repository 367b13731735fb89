title: An emergency call moves from EPS to non-3GPP access
covers: [T0]
tags: [transfer, no-fault, non-3gpp]
needs: [transfer]
steps:
  - cells: [lte]
  - power-on
  - await: registered
  - dial
  - await: call
  - cells: [wifi, lte]
  - wait: 15s
  - call-back
expect:
  rules: [transfer-request-form]
  outcomes: [transferred]
