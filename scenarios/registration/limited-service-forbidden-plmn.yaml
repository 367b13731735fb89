title: A call in a forbidden PLMN, and no normal service after it
covers: [R0, R5]
cases: [38.523-1:11.4.2]
tags: [5gs, new-call]
cells:
  - {name: visited, rat: nr, plmns: [001-02]}
faults:
  - on: registration
    match: {registration-type: initial}
    do: reject
    cause: 11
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
  rules: [forbidden-plmn, emergency-session-comes-up]
