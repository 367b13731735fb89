title: The connection is released on the transfer request
covers: [T10]
tags: [transfer, to-eps]
needs: [transfer]
faults:
  - on: pdn-connectivity
    match: {request-type: existing-emergency}
    times: 1
    do: release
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
