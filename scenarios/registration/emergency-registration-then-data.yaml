title: Data is wanted while the UE is registered for emergency services
covers: [R0]
tags: [5gs, new-call]
faults:
  - on: registration   # leaves the UE in limited service
    match: {registration-type: initial}
    do: reject
    cause: 15
steps:
  - power-on
  - await: fault
  - dial
  - await: call
  - connect
  - wait: 10s
expect:
  rules: [emergency-only-sessions]
  outcomes: [established]
