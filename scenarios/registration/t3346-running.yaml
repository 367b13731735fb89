title: An emergency call while T3346 runs after a rejected registration
covers: [R10]
tags: [5gs, new-call, back-off]
faults:
  - on: registration   # keeps the UE from normal service for a while
    match: {registration-type: initial}
    times: 1
    do: reject
    cause: 22
    t3346: 1min
steps:
  - power-on
  - await: fault
  - wait: 12s
  - dial
expect:
  rules: [t3346-holds-normal, emergency-ignores-t3346]
