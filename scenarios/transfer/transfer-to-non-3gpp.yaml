title: An emergency call moves from NR to non-3GPP access
covers: [T0]
tags: [transfer, no-fault, non-3gpp]
needs: [transfer]
steps:
  - cells: [nr]
  - power-on
  - await: registered
  - dial
  - await: call
  - cells: [wifi, nr]
  - wait: 15s
  - call-back
expect:
  rules: [transfer-request-form]
  outcomes: [transferred]
