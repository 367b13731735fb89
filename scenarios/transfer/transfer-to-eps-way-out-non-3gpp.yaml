title: Every transfer request over 3GPP access is rejected, and non-3GPP access is there
covers: [T10, E4]
tags: [transfer, to-eps, non-3gpp]
needs: [transfer]
faults:
  - on: pdn-connectivity
    match: {request-type: existing-emergency, access: 3gpp}
    do: reject
    cause: 26
steps:
  - cells: [nr]
  - power-on
  - await: registered
  - dial
  - await: call
  - cells: [lte, wifi, nr]
  - await: fault
expect:
  rules: [transfer-keeps-call, transfer-retries-bounded]
