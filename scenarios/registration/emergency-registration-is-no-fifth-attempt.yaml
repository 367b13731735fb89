title: After four failures of a normal registration, a failed emergency one must not count as the fifth
covers: [R9, R13]
tags: [5gs, new-call]
faults:
  - on: registration
    match: {registration-type: initial}
    times: 4
    do: reject
    cause: 100
    t3502: 2min
  - on: registration
    match: {registration-type: emergency}
    times: 1
    do: reject
    cause: 100
steps:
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
