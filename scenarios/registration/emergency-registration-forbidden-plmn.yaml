title: An emergency registration in a forbidden PLMN
covers: [R0, R5]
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
expect:
  rules: [forbidden-plmn, emergency-session-comes-up]
  outcomes: [established]
