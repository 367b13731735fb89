title: 'Every request for an emergency session is rejected with #38'
covers: [T11]
tags: [5gs, new-call]
faults:
  - on: pdu-session-establishment
    match: {request-type: initial-emergency}
    do: reject
    cause: 38
steps:
  - power-on
  - await: registered
  - dial
  - await: fault
  - wait: 10s
expect:
  outcomes: [not-established]
