title: The network de-registers the UE during its emergency registration
covers: [R12]
tags: [5gs, new-call]
faults:
  - on: registration   # leaves the UE in limited service
    match: {registration-type: initial}
    do: reject
    cause: 15
  - on: registration
    match: {registration-type: emergency}
    times: 1
    do: deregister
steps:
  - power-on
  - await: fault
  - dial
  - await: fault
expect:
  rules: [deregistration-collision]
