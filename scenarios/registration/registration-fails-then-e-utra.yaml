title: After five failures the UE turns to E-UTRA
covers: [R13]
tags: [5gs, control]
faults:
  - on: registration
    match: {registration-type: initial}
    do: release
steps:
  - cells: [nr, lte]
  - power-on
  - await: fault
expect:
  rules: [t3511-retry, other-system-after-five]
