title: 'The transfer to non-3GPP access is rejected with #54'
covers: [T7]
tags: [transfer, non-3gpp]
needs: [transfer]
faults:
  - on: pdu-session-establishment
    match: {request-type: existing-emergency}
    do: reject
    cause: 54
steps:
  - cells: [nr]
  - power-on
  - await: registered
  - dial
  - await: call
  - cells: [wifi, nr]
  - await: fault
expect:
  rules: [transfer-keeps-call, transfer-retries-bounded]
