title: An update is accepted into a non-allowed area, and the user dials
covers: [K8]
cases: [38.523-1:11.4.6]
tags: [5gs, new-call]
cells:
  - {name: nr}
  - {name: next, rat: nr, tac: 2}
faults:
  - on: registration
    match: {registration-type: mobility}
    do: accept
    with: non-allowed-area
steps:
  - cells: [nr]
  - power-on
  - await: registered
  - cells: [next]
  - await: fault
  - release
  - dial
  - await: call
  - hang-up
  - wait: 5s
  - release
  - connect
expect:
  rules: [call-in-non-allowed-area, non-allowed-area-holds-normal]
