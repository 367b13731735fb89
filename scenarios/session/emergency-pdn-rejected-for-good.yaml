title: 'A new emergency session is rejected with #31 and a deactivated back-off timer'
covers: [T11, T10]
tags: [eps, new-call, back-off]
faults:
  - on: pdn-connectivity
    match: {request-type: initial-emergency}
    times: 1
    do: reject
    cause: 31
    back-off: deactivated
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
expect:
  rules: [emergency-ignores-back-off]
