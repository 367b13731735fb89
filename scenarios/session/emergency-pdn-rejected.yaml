title: 'A new emergency session is rejected with #26'
covers: [T11, T10]
tags: [eps, new-call, smoke]
faults:
  - on: pdn-connectivity
    match: {request-type: initial-emergency}
    times: 1
    do: reject
    cause: 26
steps:
  - cells: [lte]
  - power-on
  - await: registered
  - dial
  - await: fault
  - wait: 5s
  - hang-up
  - wait: 3s
  - dial
  - await: call
expect:
  rules: [emergency-session-comes-up]
  outcomes: [established]
