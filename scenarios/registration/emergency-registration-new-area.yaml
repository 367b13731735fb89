title: The tracking area changes during an emergency registration
covers: [R12]
tags: [5gs, new-call]
cells:
  - {name: nr, rat: nr, plmns: [001-01]}
  - {name: next, rat: nr, plmns: [001-01], tac: 2}
faults:
  - on: registration   # leaves the UE in limited service
    match: {registration-type: initial}
    do: reject
    cause: 15
  - on: registration
    match: {registration-type: emergency}
    times: 1
    do: drop
steps:
  - cells: [nr]
  - power-on
  - await: fault
  - dial
  - await: fault
  - cells: [next]
expect:
  rules: [new-area-restarts]
