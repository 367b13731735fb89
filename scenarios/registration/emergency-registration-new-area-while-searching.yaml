title: A call is dialled out of coverage, and the UE changes area during its emergency registration
covers: [R12]
tags: [5gs, new-call]
needs: [dial-while-searching]
cells:
  - {name: nr, rat: nr, plmns: [001-01]}
  - {name: next, rat: nr, plmns: [001-01], tac: 2}
faults:
  - on: registration # keeps the UE from normal service for a while
    match: {registration-type: initial}
    times: 1
    do: reject
    cause: 22
    t3346: 40s
  - on: registration
    match: {registration-type: emergency}
    times: 1
    do: drop
steps:
  - cells: []
  - power-on
  - dial
  - cells: [nr]
  - await: fault
  - redial
  - await: fault
  - cells: [next]
expect:
  rules: [new-area-restarts]
