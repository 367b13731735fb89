title: An emergency attach in a forbidden PLMN
covers: [E0, E2]
tags: [eps, new-call]
cells:
  - {name: visited, rat: e-utra, plmns: [001-02]}
faults:
  - on: attach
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
