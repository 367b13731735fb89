title: "A call after #15 to the initial registration, and no normal service after it"
covers: [R0]
cases: [38.523-1:11.4.9]
tags: [5gs, new-call]
faults:
  - on: registration
    match: {registration-type: initial}
    do: reject
    cause: 15
steps:
  - power-on
  - await: fault
  - wait: 15s
  - dial
  - await: call
  - hang-up
  - wait: 10s
  - connect
expect:
  rules: [forbidden-area, emergency-session-comes-up]
