title: 'Every request for an emergency session is rejected with #38'
covers: [T11, T10]
tags: [eps, new-call]
faults:
  - on: pdn-connectivity
    match: {request-type: initial-emergency}
    do: reject
    cause: 38
steps:
  - cells: [lte]
  - power-on
  - await: registered
  - dial
  - await: fault
  - wait: 10s
expect:
  outcomes: [not-established]
