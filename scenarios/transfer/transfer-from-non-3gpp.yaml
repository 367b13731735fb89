title: An emergency call moves from non-3GPP access to NR
covers: [T0]
tags: [transfer, no-fault, non-3gpp]
needs: [transfer]
steps:
  - cells: [wifi]
  - power-on
  - await: registered
  - dial
  - await: call
  - cells: [nr, wifi]
  - wait: 15s
  - call-back
expect:
  rules: [transfer-request-form]
  outcomes: [transferred]
