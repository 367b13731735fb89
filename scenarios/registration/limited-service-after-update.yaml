title: "A call after #15 to an update, and normal service again only in the old area"
covers: [R0]
cases: [38.523-1:11.4.5]
tags: [5gs, new-call]
cells:
  - {name: nr}
  - {name: next, rat: nr, tac: 2}
faults:
  - on: registration
    match: {registration-type: mobility}
    times: 1
    do: reject
    cause: 15
steps:
  - cells: [nr]
  - power-on
  - await: registered
  - cells: [next]
  - await: fault
  - wait: 15s
  - dial
  - await: call
  - hang-up
  - wait: 10s
  - connect
  - wait: 10s
  - cells: [nr]
  - wait: 30s
expect:
  rules: [forbidden-area, emergency-session-comes-up]
