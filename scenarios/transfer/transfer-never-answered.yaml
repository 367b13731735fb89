title: No transfer request gets an answer
covers: [T9]
tags: [transfer, to-5gs]
needs: [transfer]
faults:
  - on: pdu-session-establishment
    match: {request-type: existing-emergency}
    do: drop
steps:
  - cells: [lte]
  - power-on
  - await: registered
  - dial
  - await: call
  - cells: [nr, lte]
  - await: fault
expect:
  rules: [transfer-keeps-call, transfer-retries-bounded]
