title: In a shared network with an equivalent PLMN, the emergency attach for a transfer loses its connection
covers: [E4]
tags: [transfer, to-eps, shared]
needs: [transfer]
plmns:
  - {id: 001-01, equivalent: [001-02]}
  - {id: 001-02, equivalent: [001-01]}
  - {id: 001-03}
cells:
  - {name: shared, rat: e-utra, plmns: [001-01, 001-03, 001-02]}
faults:
  - on: attach   # sends the UE to an emergency attach
    match: {registration-type: initial, request-type: existing-emergency, plmn: 001-01}
    do: reject
    cause: 111
  - on: attach
    match: {registration-type: emergency, plmn: 001-01}
    do: release
steps:
  - cells: [nr]
  - power-on
  - await: registered
  - dial
  - await: call
  - cells: [shared, nr]
  - await: fault
  - wait: 5s
expect:
  rules: [shared-network-untried-plmn]
