title: 'In a shared network, an emergency attach is rejected with #111 in the first PLMN'
covers: [E3]
tags: [eps, new-call, shared]
cells:
  - {name: shared, rat: e-utra, plmns: [001-01, 001-02]}
faults:
  - on: attach   # leaves the UE in limited service
    match: {registration-type: initial}
    do: reject
    cause: 15
  - on: attach
    match: {registration-type: emergency}
    times: 1
    do: reject
    cause: 111
steps:
  - power-on
  - await: fault
  - dial
  - await: fault
expect:
  rules: [shared-network-untried-plmn]
