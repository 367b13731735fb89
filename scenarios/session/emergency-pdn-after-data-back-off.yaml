title: An emergency call while the back-off of an ordinary session runs
covers: [T11, T10]
tags: [eps, new-call, back-off]
faults:
  - on: pdn-connectivity
    match: {request-type: initial, dnn: internet}
    do: reject
    cause: 26
    back-off: 10min
steps:
  - cells: [lte]
  - power-on
  - await: registered
  - connect
  - await: fault
  - dial
expect:
  rules: [emergency-ignores-back-off]
