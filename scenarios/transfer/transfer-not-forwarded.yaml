title: 'The AMF cannot reach the SMF, and sends the first transfer request back with #90'
covers: [T4]
tags: [transfer, to-5gs, smoke]
needs: [transfer]
faults:
  - on: pdu-session-establishment
    match: {request-type: existing-emergency}
    times: 1
    do: not-forwarded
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
