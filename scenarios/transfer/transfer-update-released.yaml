title: The mobility registration that opens a move from EPS loses its connection
covers: [R14]
tags: [transfer, to-5gs]
needs: [transfer]
faults:
  - on: registration
    match: {registration-type: mobility}
    times: 1
    do: release
steps:
  - cells: [lte]
  - power-on
  - await: registered
  - dial
  - await: call
  - cells: [nr, lte]
  - await: fault
expect:
  rules: [call-request-failure, transfer-keeps-call]
