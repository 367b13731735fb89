title: A call enters a forbidden tracking area in EPS
covers: [K3]
cases: [36.523-1:11.2.7]
tags: [eps, in-call]
cells:
  - {name: lte}
  - {name: next, rat: e-utra, tac: 2}
faults:
  - on: attach
    match: {registration-type: initial}
    times: 1
    do: reject
    cause: 15
steps:
  - cells: [next]
  - power-on
  - await: fault
  - cells: [lte]
  - await: registered
  - dial
  - await: call
  - cells: [next]
expect:
  rules: [call-updates-area]
