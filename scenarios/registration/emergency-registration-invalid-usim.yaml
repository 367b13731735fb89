title: 'An emergency registration after #3 has made the USIM invalid'
covers: [R0, R2]
tags: [5gs, new-call]
faults:
  - on: registration
    match: {registration-type: initial}
    do: reject
    cause: 3
steps:
  - power-on
  - await: fault
  - wait: 15s
  - dial
  - await: call
expect:
  rules: [invalid-usim, emergency-identity]
  outcomes: [established]
