title: 'A new emergency session is rejected with #26 and a back-off, and the user dials again'
covers: [T11]
tags: [5gs, new-call, back-off, smoke]
faults:
  - on: pdu-session-establishment
    match: {request-type: initial-emergency}
    times: 1
    do: reject
    cause: 26
    back-off: 10min
steps:
  - power-on
  - await: registered
  - dial
  - await: fault
  - wait: 5s
  - hang-up
  - wait: 3s
  - dial
expect:
  rules: [emergency-ignores-back-off]
