title: 'The transfer request comes back with #67 and a back-off'
covers: [T5]
tags: [transfer, to-5gs, back-off]
needs: [transfer]
faults:
  - on: pdu-session-establishment
    match: {request-type: existing-emergency}
    times: 2
    do: not-forwarded
    cause: 67
    back-off: 1min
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
