title: 'The normal registration for a new call is rejected with #22 and T3346'
covers: [R6, R10]
tags: [5gs, new-call]
needs: [dial-while-searching]
faults:
  - on: registration
    match: {registration-type: initial}
    times: 1
    do: reject
    cause: 22
    t3346: 40s
steps:
  - cells: []
  - power-on
  - dial
  - cells: [nr]
  - await: fault
  - redial
  - await: call
expect:
  rules: [call-registration-failure]
  outcomes: [established]
