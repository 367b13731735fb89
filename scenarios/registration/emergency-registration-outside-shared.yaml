title: Both PLMNs of a shared network reject the emergency registration; a cell outside it would not
covers: [R3]
tags: [5gs, new-call, shared]
cells:
  - {name: shared, rat: nr, plmns: [001-01, 001-02]}
  - {name: other, rat: nr, plmns: [001-03]}
faults:
  - on: registration   # leaves the UE in limited service
    match: {registration-type: initial}
    do: reject
    cause: 15
  - on: registration
    match: {registration-type: emergency}
    times: 2
    do: reject
    cause: 111
steps:
  - power-on
  - await: fault
  - dial
  - wait: 10s
expect:
  rules: [shared-network-untried-plmn, outside-shared-network]
