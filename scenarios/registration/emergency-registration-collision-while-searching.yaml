title: A call is dialled out of coverage, and its emergency registration meets a de-registration
covers: [R12]
tags: [5gs, new-call]
needs: [dial-while-searching]
faults:
  - on: registration # keeps the UE from normal service for a while
    match: {registration-type: initial}
    times: 1
    do: reject
    cause: 22
    t3346: 40s
  - on: registration
    match: {registration-type: emergency}
    times: 1
    do: deregister
steps:
  - cells: []
  - power-on
  - dial
  - cells: [nr]
  - await: fault
  - redial
  - await: fault
expect:
  rules: [deregistration-collision]
