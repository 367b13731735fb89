title: 'The attach that carries a transfer fails with #19'
covers: [E6, E7]
tags: [transfer, to-eps]
needs: [transfer]
faults:
  - on: pdn-connectivity
    match: {request-type: existing-emergency}
    times: 1
    do: reject
    cause: 31
steps:
  - cells: [nr]
  - power-on
  - await: registered
  - dial
  - await: call
  - cells: [lte, nr]
  - await: fault
expect:
  rules: [transfer-emergency-attach, esm-failure-no-wait]
