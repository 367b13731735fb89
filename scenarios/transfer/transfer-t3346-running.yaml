title: An emergency call moves to 5GS while T3346 runs
covers: [R10, E8]
tags: [transfer, to-5gs, back-off]
needs: [transfer]
faults:
  - on: service-request
    times: 1
    do: reject
    cause: 22
    t3346: 1min
steps:
  - cells: [lte]
  - power-on
  - await: registered
  - release
  - connect
  - await: fault
  - dial
  - await: call
  - cells: [nr, lte]
  - wait: 15s
expect:
  rules: [emergency-ignores-t3346, transfer-request-form]
