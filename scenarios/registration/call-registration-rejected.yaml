title: 'The normal registration for a new call is rejected with #111'
covers: [R6]
tags: [5gs, new-call]
needs: [dial-while-searching]
faults:
  - on: registration
    match: {registration-type: initial}
    times: 1
    do: reject
    cause: 111
steps:
  - cells: []
  - power-on
  - dial
  - cells: [nr]
  - await: fault
expect:
  rules: [call-registration-failure]
