title: A request for a new emergency session gets no answer
covers: [T11]
tags: [5gs, new-call, smoke]
faults:
  - on: pdu-session-establishment
    match: {request-type: initial-emergency}
    times: 1
    do: drop
steps:
  - power-on
  - await: registered
  - dial
  - await: fault
expect:
  rules: [emergency-request-form]
