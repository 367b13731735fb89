title: '#111 on the normal and the emergency attach for a transfer must not start T3402'
covers: [E6]
tags: [transfer, to-eps]
needs: [transfer]
faults:
  - on: attach
    match: {registration-type: initial, request-type: existing-emergency}
    times: 1
    do: reject
    cause: 111
    t3402: 2min
  - on: attach
    match: {registration-type: emergency}
    times: 1
    do: reject
    cause: 111
steps:
  - cells: [nr]
  - power-on
  - await: registered
  - dial
  - await: call
  - cells: [lte, nr]
  - await: fault
  - wait: 140s
expect:
  rules: [transfer-emergency-attach]
