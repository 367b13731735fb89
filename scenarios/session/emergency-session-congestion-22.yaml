title: 'A request for a new emergency session comes back with #22 and a back-off, and the user dials again'
covers: [T11]
tags: [5gs, new-call, back-off]
faults:
  - on: pdu-session-establishment
    match: {request-type: initial-emergency}
    times: 1
    do: not-forwarded
    cause: 22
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
