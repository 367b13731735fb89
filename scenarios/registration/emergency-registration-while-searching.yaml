title: A call is dialled out of coverage, and finds only limited service
covers: [R0, R6]
tags: [5gs, new-call]
needs: [dial-while-searching]
faults:
  - on: registration
    match: {registration-type: initial}
    do: reject
    cause: 15
    hold: 2s # a slow UE can still go on over this connection
steps:
  - cells: []
  - power-on
  - dial
  - cells: [nr]
  - await: fault
  - redial
  - await: call
expect:
  rules: [call-registration-failure, emergency-identity, forbidden-area, emergency-request-form]
  outcomes: [established]
