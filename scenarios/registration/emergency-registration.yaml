title: An emergency registration with a SUCI, from limited service
covers: [R0]
tags: [5gs, new-call, smoke]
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
expect:
  rules: [emergency-session-comes-up, emergency-identity, forbidden-area, emergency-request-form]
  outcomes: [established]
