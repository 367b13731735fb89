title: 'The SMF rejects the transfer with #36, and the PSAP calls back'
covers: [T6]
tags: [transfer, to-5gs, smoke]
needs: [transfer]
faults:
  - on: pdu-session-establishment
    match: {request-type: existing-emergency}
    times: 1
    do: reject
    cause: 36
steps:
  - cells: [lte]
  - power-on
  - await: registered
  - dial
  - await: call
  - cells: [nr, lte]
  - await: fault
  - call-back
expect:
  rules: [transfer-keeps-call, transfer-retries-bounded, call-back-reachable]
