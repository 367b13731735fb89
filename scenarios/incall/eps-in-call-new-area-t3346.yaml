title: A call enters another tracking area while T3346 runs in EPS
covers: [K3]
tags: [eps, in-call]
cells:
  - {name: lte}
  - {name: next, rat: e-utra, tac: 2}
faults:
  - on: service-request
    times: 1
    do: reject
    cause: 22
    t3346: 5min
steps:
  - cells: [lte]
  - power-on
  - await: registered
  - release
  - connect
  - await: fault
  - dial
  - await: call
  - cells: [next]
expect:
  rules: [call-updates-area]
