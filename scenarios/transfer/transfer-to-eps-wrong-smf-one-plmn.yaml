title: '#54 from the wrong SMF: one PLMN''s MME never gets the UDM''s record'
covers: [T10]
tags: [transfer, to-eps, wrong-smf]
needs: [transfer]
plmns:
  - {id: 001-01, equivalent: [001-02]}
  - {id: 001-02, equivalent: [001-01]}
cells:
  - {name: equivalent, rat: e-utra, plmns: [001-02]}
faults:
  - on: pdn-connectivity
    match: {request-type: existing-emergency, plmn: 001-01}
    do: wrong-smf
    record: missing
steps:
  - cells: [nr]
  - power-on
  - await: registered
  - dial
  - await: call
  - cells: [lte, equivalent, nr]
  - await: fault
expect:
  rules: [transfer-keeps-call, transfer-retries-bounded]
