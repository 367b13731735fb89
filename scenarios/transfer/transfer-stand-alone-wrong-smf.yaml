title: 'A stand-alone PDN request for the transfer meets #54, and the PSAP calls back'
covers: [T10]
tags: [transfer, to-eps, wrong-smf]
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
  - connect
  - wait: 3s
  - dial
  - await: call
  - cells: [lte, nr]
  - await: fault
  - call-back
expect:
  rules: [transfer-keeps-call, transfer-retries-bounded, call-back-reachable]
