title: An update during a call is rejected in EPS
covers: [K3]
tags: [eps, in-call]
faults:
  - on: tracking-area-update
    times: 1
    do: reject
    cause: 100
steps:
  - cells: [lte]
  - power-on
  - await: registered
  - dial
  - await: call
  - change-area
  - await: fault
expect:
  rules: [call-update-repeated]
