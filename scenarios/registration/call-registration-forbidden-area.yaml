title: 'The normal registration for a new call is rejected with #12'
covers: [R6]
tags: [5gs, new-call]
needs: [dial-while-searching]
faults:
  - on: registration
    match: {registration-type: initial}
    do: reject
    cause: 12
    hold: 2s # a slow UE can still go on over this connection
steps:
  - cells: []
  - power-on
  - dial
  - cells: [nr]
  - await: fault
expect:
  rules: [call-registration-failure]
