title: No transfer request gets an answer
covers: [T10]
tags: [transfer, to-eps]
needs: [transfer]
faults:
  - on: pdn-connectivity
    match: {request-type: existing-emergency}
    do: drop
steps:
  - cells: [nr]
  - power-on
  - await: registered
  - dial
  - await: call
  - cells: [lte, nr]
  - await: fault
expect:
  rules: [transfer-keeps-call, transfer-retries-bounded]
