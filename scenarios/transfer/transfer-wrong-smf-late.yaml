title: '#54 from the wrong SMF: the UDM''s record is late'
covers: [T1]
tags: [transfer, to-5gs, wrong-smf, smoke]
needs: [transfer]
faults:
  - on: pdu-session-establishment
    match: {request-type: existing-emergency}
    do: wrong-smf
    record: late
    delay: 3s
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
