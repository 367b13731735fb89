title: 'The SMF rejects the first transfer request with #26'
covers: [T7]
tags: [transfer, to-5gs]
needs: [transfer]
faults:
  - on: pdu-session-establishment
    match: {request-type: existing-emergency}
    times: 1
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
