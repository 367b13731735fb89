title: '#54 from the wrong SMF: one PLMN''s AMF never gets the UDM''s record'
covers: [T2]
tags: [transfer, to-5gs, wrong-smf]
needs: [transfer]
plmns:
  - {id: 001-01, equivalent: [001-02]}
  - {id: 001-02, equivalent: [001-01]}
cells:
  - {name: equivalent, rat: nr, plmns: [001-02]}
faults:
  - on: pdu-session-establishment
    match: {request-type: existing-emergency, plmn: 001-01}
    do: wrong-smf
    record: missing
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
