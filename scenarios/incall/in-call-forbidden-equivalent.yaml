title: A call moves to an equivalent PLMN that is forbidden
covers: [K9]
tags: [5gs, in-call]
plmns:
  - {id: 001-01, equivalent: [001-02]}
cells:
  - {name: nr}
  - {name: next, rat: nr, tac: 2}
  - {name: other, rat: nr, plmns: [001-02]}
faults:
  - on: registration
    match: {plmn: 001-02}
    times: 1
    do: reject
    cause: 11
steps:
  - cells: [other]
  - power-on
  - await: fault
  - cells: [nr]
  - await: registered
  - dial
  - await: call
  - cells: [next]
  - await: registered
  - cells: [other]
expect:
  rules: [call-keeps-equivalent-plmn]
