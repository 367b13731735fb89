title: A call enters another tracking area while T3346 runs
covers: [K3]
tags: [5gs, in-call]
cells:
  - {name: nr}
  - {name: next, rat: nr, tac: 2}
faults:
  - on: service-request
    times: 1
    do: reject
    cause: 22
    t3346: 5min
steps:
  - cells: [nr]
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
