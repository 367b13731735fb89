title: 'A call is dialled out of coverage, and its emergency registration is rejected with #111'
covers: [R2]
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
    do: reject
    cause: 111
steps:
  - cells: []
  - power-on
  - dial
  - cells: [nr]
  - await: fault
  - redial
  - await: fault
expect:
  rules: [emergency-registration-failure]
