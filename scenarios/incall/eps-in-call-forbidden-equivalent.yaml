title: A call moves to an equivalent PLMN that is forbidden in EPS
covers: [K9]
tags: [eps, in-call]
plmns:
  - {id: 001-01, equivalent: [001-02]}
cells:
  - {name: lte}
  - {name: next, rat: e-utra, tac: 2}
  - {name: other, rat: e-utra, plmns: [001-02]}
faults:
  - on: attach
    match: {plmn: 001-02}
    times: 1
    do: reject
    cause: 11
steps:
  - cells: [other]
  - power-on
  - await: fault
  - cells: [lte]
  - await: registered
  - dial
  - await: call
  - cells: [next]
  - await: registered
  - cells: [other]
expect:
  rules: [call-keeps-equivalent-plmn]
