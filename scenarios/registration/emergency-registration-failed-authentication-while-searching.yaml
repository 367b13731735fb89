title: A call is dialled out of coverage, and the network holds another key
covers: [R0, R6]
tags: [5gs, new-call]
needs: [dial-while-searching]
usim: wrong-key
faults:
  - on: registration # leaves the UE in limited service
    match: {registration-type: initial}
    do: reject
    cause: 15
    hold: 2s # a slow UE can still go on over this connection
    when: before-security
steps:
  - cells: []
  - power-on
  - dial
  - cells: [nr]
  - await: fault
  - redial
  - await: call
expect:
  rules: [emergency-request-form]
  outcomes: [established]
