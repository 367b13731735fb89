title: The user dials while T3440 runs in EPS
covers: [K10]
tags: [eps, new-call]
faults:
  - on: attach
    match: {registration-type: initial}
    do: reject
    cause: 15
    hold: 30s
steps:
  - cells: [lte]
  - power-on
  - await: fault
  - dial
expect:
  rules: [emergency-ignores-t3540]
