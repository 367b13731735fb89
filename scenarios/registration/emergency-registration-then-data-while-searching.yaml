title: A call is dialled out of coverage, and the UE is asked for data once it is registered for emergency services
covers: [R0]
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
  - connect
  - wait: 10s
expect:
  rules: [emergency-only-sessions]
  outcomes: [established]
