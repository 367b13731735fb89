title: 'The SMF rejects every transfer request with #26'
covers: [T7]
tags: [transfer, to-5gs]
needs: [transfer]
faults:
  - on: pdu-session-establishment
    match: {request-type: existing-emergency}
    do: reject
    cause: 26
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
