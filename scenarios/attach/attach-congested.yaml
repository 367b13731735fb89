title: 'A normal attach is rejected with #22, and must wait for T3346'
covers: [E8]
tags: [eps, control, back-off, smoke]
faults:
  - on: attach
    match: {registration-type: initial}
    times: 1
    do: reject
    cause: 22
    t3346: 40s
steps:
  - cells: [lte]
  - power-on
  - await: fault
expect:
  rules: [t3346-holds-normal]
