title: 'An attach with "handover" fails with #19 while the emergency session waits'
covers: [E7]
tags: [transfer, to-eps]
needs: [transfer]
faults:
  - on: pdn-connectivity
    match: {request-type: existing}
    times: 1
    do: reject
    cause: 27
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
  rules: [handover-attach-failure, esm-failure-no-wait]
