title: The tracking area update for a new call is rejected
covers: [E5]
tags: [eps, new-call]
needs: [dial-while-searching]
cells:
  - {name: lte, rat: e-utra, plmns: [001-01]}
  - {name: next, rat: e-utra, plmns: [001-01], tac: 2}
faults:
  - on: tracking-area-update
    match: {registration-type: mobility}
    times: 1
    do: reject
    cause: 111
steps:
  - cells: [lte]
  - power-on
  - await: registered
  - cells: []
  - dial
  - cells: [next]
  - await: fault
expect:
  rules: [call-request-failure]
