title: An emergency call while T3346 runs after a rejected service request
covers: [E8]
tags: [eps, new-call, back-off]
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
  - wait: 12s
  - dial
expect:
  rules: [t3346-holds-normal, emergency-ignores-t3346]
