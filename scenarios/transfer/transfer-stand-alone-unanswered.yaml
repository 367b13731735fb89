title: A stand-alone PDN request for the transfer gets no answer
covers: [T9, T10]
tags: [transfer, to-eps]
needs: [transfer]
faults:
  - on: pdn-connectivity
    match: {request-type: existing-emergency}
    times: 1
    do: drop
steps:
  - cells: [nr]
  - power-on
  - await: registered
  - connect
  - wait: 3s
  - dial
  - await: call
  - cells: [lte, nr]
  - await: fault
expect:
  rules: [transfer-keeps-call, transfer-retries-bounded, t3482-expiry]
