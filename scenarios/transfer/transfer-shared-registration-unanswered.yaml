title: In a shared network with an equivalent PLMN, the emergency registration for a transfer gets no answer
covers: [R4]
tags: [transfer, to-5gs, shared]
needs: [transfer]
plmns:
  - {id: 001-01, equivalent: [001-02]}
  - {id: 001-02, equivalent: [001-01]}
  - {id: 001-03}
cells:
  - {name: shared, rat: nr, plmns: [001-01, 001-03, 001-02]}
faults:
  - on: registration   # makes the UE start with an initial registration
    match: {registration-type: mobility, plmn: 001-01}
    do: reject
    cause: 9
  - on: registration   # sends the UE to an emergency registration
    match: {registration-type: initial, plmn: 001-01}
    do: reject
    cause: 111
  - on: registration
    match: {registration-type: emergency, plmn: 001-01}
    do: drop
steps:
  - cells: [lte]
  - power-on
  - await: registered
  - dial
  - await: call
  - cells: [shared, lte]
  - await: fault
  - wait: 5s
expect:
  rules: [shared-network-untried-plmn]
