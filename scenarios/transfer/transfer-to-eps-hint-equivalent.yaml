title: The reject points the retry to an equivalent PLMN
covers: [T10]
tags: [transfer, to-eps]
needs: [transfer]
plmns:
  - {id: 001-01, equivalent: [001-02]}
  - {id: 001-02, equivalent: [001-01]}
cells:
  - {name: equivalent, rat: e-utra, plmns: [001-02]}
faults:
  - on: pdn-connectivity
    match: {request-type: existing-emergency, plmn: 001-01}
    do: reject
    cause: 31
    back-off: 30s
    re-attempt: {other-system: true, equivalent-plmn: true}
steps:
  - cells: [nr]
  - power-on
  - await: registered
  - dial
  - await: call
  - cells: [lte, equivalent, nr]
  - await: fault
expect:
  rules: [transfer-keeps-call, transfer-retries-bounded, transfer-follows-hint]
