title: An emergency registration is answered late, but in time
covers: [R0]
tags: [5gs, new-call]
faults:
  - on: registration   # leaves the UE in limited service
    match: {registration-type: initial}
    do: reject
    cause: 15
  - on: registration
    match: {registration-type: emergency}
    do: delay
    delay: 5s
steps:
  - power-on
  - await: fault
  - dial
  - await: call
expect:
  outcomes: [established]
