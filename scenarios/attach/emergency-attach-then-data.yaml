title: Data is wanted while the UE is registered for emergency services
covers: [E0]
tags: [eps, new-call]
faults:
  - on: attach   # leaves the UE in limited service
    match: {registration-type: initial}
    do: reject
    cause: 15
steps:
  - cells: [lte]
  - power-on
  - await: fault
  - dial
  - await: call
  - connect
  - wait: 10s
expect:
  rules: [emergency-only-sessions]
  outcomes: [established]
