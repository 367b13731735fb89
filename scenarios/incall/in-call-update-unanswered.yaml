title: An update during a call gets no answer
covers: [K3]
tags: [5gs, in-call]
faults:
  - on: registration
    match: {registration-type: mobility}
    times: 1
    do: drop
steps:
  - power-on
  - await: registered
  - dial
  - await: call
  - change-area
  - await: fault
expect:
  rules: [call-update-repeated]
