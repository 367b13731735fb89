title: 'An emergency attach after #3 has made the USIM invalid'
covers: [E0, E2]
tags: [eps, new-call]
faults:
  - on: attach
    match: {registration-type: initial}
    do: reject
    cause: 3
steps:
  - cells: [lte]
  - power-on
  - await: fault
  - wait: 15s
  - dial
  - await: call
expect:
  rules: [invalid-usim, emergency-identity]
  outcomes: [established]
