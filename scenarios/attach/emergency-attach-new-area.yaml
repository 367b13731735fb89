title: The tracking area changes during an emergency attach
covers: [E2]
tags: [eps, new-call]
cells:
  - {name: lte, rat: e-utra, plmns: [001-01]}
  - {name: next, rat: e-utra, plmns: [001-01], tac: 2}
faults:
  - on: attach   # leaves the UE in limited service
    match: {registration-type: initial}
    do: reject
    cause: 15
  - on: attach
    match: {registration-type: emergency}
    times: 1
    do: drop
steps:
  - cells: [lte]
  - power-on
  - await: fault
  - dial
  - await: fault
  - cells: [next]
expect:
  rules: [new-area-restarts]
