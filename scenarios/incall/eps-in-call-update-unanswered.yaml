title: An update during a call gets no answer in EPS
covers: [K3]
tags: [eps, in-call]
faults:
  - on: tracking-area-update
    times: 1
    do: drop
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
