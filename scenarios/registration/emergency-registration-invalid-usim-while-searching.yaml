title: 'A call is dialled out of coverage, and the normal registration is rejected with #3'
covers: [R0, R6]
tags: [5gs, new-call]
needs: [dial-while-searching]
faults:
  - on: registration
    match: {registration-type: initial}
    do: reject
    cause: 3
steps:
  - cells: []
  - power-on
  - dial
  - cells: [nr]
  - await: fault
  - redial
  - wait: 5s
expect:
  rules: [invalid-usim, emergency-identity]
