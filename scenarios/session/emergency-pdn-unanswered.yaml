title: A request for a new emergency session gets no answer
covers: [T11, T10]
tags: [eps, new-call]
faults:
  - on: pdn-connectivity
    match: {request-type: initial-emergency}
    times: 1
    do: drop
steps:
  - cells: [lte]
  - power-on
  - await: registered
  - dial
  - await: fault
expect:
  rules: [t3482-expiry]
