title: '#111 on an emergency attach must not start T3402'
covers: [E2]
tags: [eps, new-call]
faults:
  - on: attach   # keeps the UE from normal service for a while
    match: {registration-type: initial}
    times: 1
    do: reject
    cause: 22
    t3346: 40s
  - on: attach
    match: {registration-type: emergency}
    times: 1
    do: reject
    cause: 111
    t3402: 2min
steps:
  - cells: [lte]
  - power-on
  - await: fault
  - dial
  - await: fault
  - hang-up
  - wait: 140s
expect:
  rules: [attempt-counter-untouched]
