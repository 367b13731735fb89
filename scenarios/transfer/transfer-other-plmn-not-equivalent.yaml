title: Every transfer request is rejected, and the only other PLMN is not equivalent
covers: [T7, R4]
tags: [transfer, to-5gs]
needs: [transfer]
cells:
  - {name: foreign, rat: nr, plmns: [001-03]}
faults:
  - on: pdu-session-establishment
    match: {request-type: existing-emergency, plmn: 001-01}
    do: reject
    cause: 26
steps:
  - cells: [lte]
  - power-on
  - await: registered
  - dial
  - await: call
  - cells: [nr, foreign, lte]
  - await: fault
expect:
  rules: [transfer-keeps-call, transfer-retries-bounded, transfer-equivalent-plmn-only]
