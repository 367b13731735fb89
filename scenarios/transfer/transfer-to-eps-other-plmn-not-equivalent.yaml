title: Every transfer request is rejected, and the only other PLMN is not equivalent
covers: [T10, E4]
tags: [transfer, to-eps]
needs: [transfer]
cells:
  - {name: foreign, rat: e-utra, plmns: [001-03]}
faults:
  - on: pdn-connectivity
    match: {request-type: existing-emergency, plmn: 001-01}
    do: reject
    cause: 26
steps:
  - cells: [nr]
  - power-on
  - await: registered
  - dial
  - await: call
  - cells: [lte, foreign, nr]
  - await: fault
expect:
  rules: [transfer-keeps-call, transfer-retries-bounded, transfer-equivalent-plmn-only]
