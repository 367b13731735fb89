title: '#111 on an emergency registration must not start T3502'
covers: [R9]
tags: [5gs, new-call]
faults:
  - on: registration   # keeps the UE from normal service for a while
    match: {registration-type: initial}
    times: 1
    do: reject
    cause: 22
    t3346: 40s
  - on: registration
    match: {registration-type: emergency}
    times: 1
    do: reject
    cause: 111
    t3502: 2min
steps:
  - power-on
  - await: fault
  - dial
  - await: fault
  - hang-up
  - wait: 140s
expect:
  rules: [attempt-counter-untouched]
