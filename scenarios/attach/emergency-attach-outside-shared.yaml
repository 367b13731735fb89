title: Both PLMNs of a shared network reject the emergency attach; a cell outside it would not
covers: [E3]
tags: [eps, new-call, shared]
cells:
  - {name: shared, rat: e-utra, plmns: [001-01, 001-02]}
  - {name: other, rat: e-utra, plmns: [001-03]}
faults:
  - on: attach   # leaves the UE in limited service
    match: {registration-type: initial}
    do: reject
    cause: 15
  - on: attach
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
  rules: [shared-network-untried-plmn]
