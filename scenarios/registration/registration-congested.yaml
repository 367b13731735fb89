title: 'A normal registration is rejected with #22, and must wait for T3346'
covers: [R10]
tags: [5gs, control, back-off, smoke]
faults:
  - on: registration
    match: {registration-type: initial}
    times: 1
    do: reject
    cause: 22
    t3346: 40s
steps:
  - power-on
  - await: fault
expect:
  rules: [t3346-holds-normal]
