title: The network de-registers the UE during its emergency attach
covers: [E2]
tags: [eps, new-call]
faults:
  - on: attach   # leaves the UE in limited service
    match: {registration-type: initial}
    do: reject
    cause: 15
  - on: attach
    match: {registration-type: emergency}
    times: 1
    do: deregister
steps:
  - cells: [lte]
  - power-on
  - await: fault
  - dial
  - await: fault
expect:
  rules: [deregistration-collision]
