title: In a shared network, an emergency registration loses its connection in the first PLMN
covers: [R3]
tags: [5gs, new-call, shared]
cells:
  - {name: shared, rat: nr, plmns: [001-01, 001-02]}
faults:
  - on: registration   # leaves the UE in limited service
    match: {registration-type: initial}
    do: reject
    cause: 15
  - on: registration
    match: {registration-type: emergency}
    times: 1
    do: release
steps:
  - power-on
  - await: fault
  - dial
  - await: fault
expect:
  rules: [shared-network-untried-plmn]
