title: An emergency call moves to 5GS because the E-UTRA cell is gone
covers: [T0]
tags: [transfer, no-fault]
needs: [transfer]
steps:
  - cells: [lte]
  - power-on
  - await: registered
  - dial
  - await: call
  - cells: [nr]
  - wait: 15s
expect:
  rules: [transfer-request-form]
  outcomes: [transferred]
