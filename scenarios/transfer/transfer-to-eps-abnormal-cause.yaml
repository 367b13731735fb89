title: 'The SMF rejects the transfer with #36, and the PSAP calls back'
covers: [T10]
tags: [transfer, to-eps]
needs: [transfer]
faults:
  - on: pdn-connectivity
    match: {request-type: existing-emergency}
    times: 1
    do: reject
    cause: 36
steps:
  - cells: [nr]
  - power-on
  - await: registered
  - dial
  - await: call
  - cells: [lte, nr]
  - await: fault
  - call-back
expect:
  rules: [transfer-keeps-call, transfer-retries-bounded]
