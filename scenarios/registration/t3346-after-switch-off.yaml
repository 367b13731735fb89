title: T3346 runs on through a power cycle
covers: [R10]
tags: [5gs, control, back-off]
faults:
  - on: registration
    match: {registration-type: initial}
    times: 1
    do: reject
    cause: 22
    t3346: 2min
steps:
  - power-on
  - await: fault
  - power-off
  - wait: 5s
  - power-on
expect:
  rules: [t3346-holds-normal]
