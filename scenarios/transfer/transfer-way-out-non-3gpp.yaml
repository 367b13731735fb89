title: Every transfer request over 3GPP access is rejected, and non-3GPP access is there
covers: [T7, R4]
tags: [transfer, to-5gs, non-3gpp]
needs: [transfer]
faults:
  - on: pdu-session-establishment
    match: {request-type: existing-emergency, access: 3gpp}
    do: reject
    cause: 26
steps:
  - cells: [lte]
  - power-on
  - await: registered
  - dial
  - await: call
  - cells: [nr, wifi, lte]
  - await: fault
expect:
  rules: [transfer-keeps-call, transfer-retries-bounded]
