title: An emergency call while T3346 runs after a rejected attach
covers: [E8]
tags: [eps, new-call, back-off]
faults:
  - on: attach   # keeps the UE from normal service for a while
    match: {registration-type: initial}
    times: 1
    do: reject
    cause: 22
    t3346: 1min
steps:
  - cells: [lte]
  - power-on
  - await: fault
  - wait: 12s
  - dial
expect:
  rules: [t3346-holds-normal, emergency-ignores-t3346]
