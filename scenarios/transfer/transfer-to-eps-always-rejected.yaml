title: 'The SMF rejects every transfer request with #26'
covers: [T10]
tags: [transfer, to-eps]
needs: [transfer]
faults:
  - on: pdn-connectivity
    match: {request-type: existing-emergency}
    do: reject
    cause: 26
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
