title: '#54 from the wrong SMF: the UDM has lost its record'
covers: [T3]
tags: [transfer, to-5gs, wrong-smf]
needs: [transfer]
plmns:
  - {id: 001-01, equivalent: [001-02]}
  - {id: 001-02, equivalent: [001-01]}
cells:
  - {name: equivalent, rat: nr, plmns: [001-02]}
faults:
  - on: pdu-session-establishment
    match: {request-type: existing-emergency}
    times: 1
    do: wrong-smf
    record: lost
steps:
  - cells: [lte]
  - power-on
  - await: registered
  - dial
  - await: call
  - cells: [nr, equivalent, lte]
  - await: fault
expect:
  rules: [transfer-keeps-call, transfer-retries-bounded]
