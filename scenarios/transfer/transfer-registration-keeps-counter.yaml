title: '#111 on the normal and the emergency registration for a transfer must not start T3502'
covers: [R9]
tags: [transfer, to-5gs]
needs: [transfer]
faults:
  - on: registration   # makes the UE start with an initial registration
    match: {registration-type: mobility}
    times: 1
    do: reject
    cause: 9
  - on: registration
    match: {registration-type: initial}
    times: 1
    do: reject
    cause: 111
    t3502: 2min
  - on: registration
    match: {registration-type: emergency}
    times: 1
    do: reject
    cause: 111
steps:
  - cells: [lte]
  - power-on
  - await: registered
  - dial
  - await: call
  - cells: [nr, lte]
  - await: fault
  - wait: 140s
expect:
  rules: [transfer-emergency-registration]
