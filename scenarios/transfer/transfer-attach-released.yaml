title: The attach that carries a transfer loses its connection
covers: [E6]
tags: [transfer, to-eps]
needs: [transfer]
faults:
  - on: attach
    match: {registration-type: initial, request-type: existing-emergency}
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
  rules: [transfer-emergency-attach]
