title: '#54 from the wrong SMF: the UDM''s record is late'
covers: [T10]
tags: [transfer, to-eps, wrong-smf, smoke]
needs: [transfer]
faults:
  - on: pdn-connectivity
    match: {request-type: existing-emergency}
    do: wrong-smf
    record: late
    delay: 3s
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
