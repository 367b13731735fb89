title: A call enters a forbidden tracking area
covers: [K3]
tags: [5gs, in-call]
cells:
  - {name: nr}
  - {name: next, rat: nr, tac: 2}
faults:
  - on: registration
    match: {registration-type: initial}
    times: 1
    do: reject
    cause: 15
steps:
  - cells: [next]
  - power-on
  - await: fault
  - cells: [nr]
  - await: registered
  - dial
  - await: call
  - cells: [next]
expect:
  rules: [call-updates-area]
