title: The registration update for a new call loses its connection
covers: [R6, R14]
tags: [5gs, new-call]
needs: [dial-while-searching]
cells:
  - {name: nr, rat: nr, plmns: [001-01]}
  - {name: next, rat: nr, plmns: [001-01], tac: 2}
faults:
  - on: registration
    match: {registration-type: mobility}
    times: 1
    do: release
steps:
  - cells: [nr]
  - power-on
  - await: registered
  - cells: []
  - dial
  - cells: [next]
  - await: fault
expect:
  rules: [call-request-failure]
