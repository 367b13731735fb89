title: After four failures of a normal attach, a failed emergency one must not count as the fifth
covers: [E2]
tags: [eps, new-call]
faults:
  - on: attach
    match: {registration-type: initial}
    times: 4
    do: reject
    cause: 100
    t3402: 2min
  - on: attach
    match: {registration-type: emergency}
    times: 1
    do: reject
    cause: 100
steps:
  - cells: [lte]
  - power-on
  - await: fault
  - await: fault
  - await: fault
  - await: fault
  - dial
  - await: fault
  - hang-up
  - wait: 140s
expect:
  rules: [attempt-counter-untouched]
