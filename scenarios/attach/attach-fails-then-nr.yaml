title: After five failures the UE turns to NR
covers: [E2]
tags: [eps, control]
faults:
  - on: attach
    match: {registration-type: initial}
    do: release
steps:
  - cells: [lte, nr]
  - power-on
  - await: fault
expect:
  rules: [t3511-retry, other-system-after-five]
