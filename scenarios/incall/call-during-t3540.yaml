title: The user dials while T3540 runs
covers: [K10]
tags: [5gs, new-call]
faults:
  - on: registration
    match: {registration-type: initial}
    do: reject
    cause: 15
    hold: 30s
steps:
  - power-on
  - await: fault
  - dial
expect:
  rules: [emergency-ignores-t3540]
