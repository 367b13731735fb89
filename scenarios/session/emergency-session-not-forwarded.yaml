title: 'A request for a new emergency session comes back with #90'
covers: [T11]
tags: [5gs, new-call, smoke]
faults:
  - on: pdu-session-establishment
    match: {request-type: initial-emergency}
    times: 1
    do: not-forwarded
steps:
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
