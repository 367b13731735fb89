title: An emergency registration gets no answer
covers: [R2, R8]
tags: [5gs, new-call]
faults:
  - on: registration   # leaves the UE in limited service
    match: {registration-type: initial}
    do: reject
    cause: 15
  - on: registration
    match: {registration-type: emergency}
    do: drop
steps:
  - power-on
  - await: fault
  - dial
  - await: fault
expect:
  rules: [emergency-registration-failure, no-emergency-retry-timer, t3510-keeps-connection]
