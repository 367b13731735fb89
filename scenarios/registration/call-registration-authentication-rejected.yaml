title: The normal registration for a new call fails authentication
covers: [R6]
tags: [5gs, new-call]
needs: [dial-while-searching]
faults:
  - on: registration
    match: {registration-type: initial}
    do: reject-authentication
steps:
  - cells: []
  - power-on
  - dial
  - cells: [nr]
  - await: fault
expect:
  rules: [call-registration-failure]
