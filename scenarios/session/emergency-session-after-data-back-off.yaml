title: An emergency call while the back-off of an ordinary session runs
covers: [T11]
cases: [38.523-1:11.4.4]
tags: [5gs, new-call, back-off]
faults:
  - on: pdu-session-establishment
    match: {request-type: initial, dnn: internet}
    do: reject
    cause: 26
    back-off: 10min
steps:
  - power-on
  - await: registered
  - connect
  - await: fault
  - dial
expect:
  rules: [emergency-ignores-back-off]
