title: 'An attach with "handover" is rejected with #111 while the emergency session waits'
covers: [E7]
tags: [transfer, to-eps]
needs: [transfer]
faults:
  - on: attach
    match: {request-type: existing}
    times: 1
    do: reject
    cause: 111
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
  rules: [handover-attach-failure]
