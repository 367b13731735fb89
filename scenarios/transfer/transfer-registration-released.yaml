title: The initial registration for a transfer loses its connection
covers: [R7]
tags: [transfer, to-5gs]
needs: [transfer]
faults:
  - on: registration   # makes the UE start with an initial registration
    match: {registration-type: mobility}
    do: reject
    cause: 9
  - on: registration
    match: {registration-type: initial}
    times: 1
    do: release
steps:
  - cells: [lte]
  - power-on
  - await: registered
  - dial
  - await: call
  - cells: [nr, lte]
  - await: fault
  - await: fault
expect:
  rules: [transfer-emergency-registration]
