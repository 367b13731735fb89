title: An emergency registration loses its connection
covers: [R2]
tags: [5gs, new-call]
faults:
  - on: registration   # leaves the UE in limited service
    match: {registration-type: initial}
    do: reject
    cause: 15
  - on: registration
    match: {registration-type: emergency}
    do: release
steps:
  - power-on
  - await: fault
  - dial
  - await: fault
expect:
  rules: [emergency-registration-failure, no-emergency-retry-timer]
