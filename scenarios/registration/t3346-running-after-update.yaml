title: An emergency call while T3346 runs after a rejected update
covers: [R10]
cases: [38.523-1:11.4.4]
tags: [5gs, new-call, back-off]
cells:
  - {name: nr}
  - {name: next, rat: nr, tac: 2}
faults:
  - on: registration
    match: {registration-type: mobility}
    times: 1
    do: reject
    cause: 22
    t3346: 2min
steps:
  - cells: [nr]
  - power-on
  - await: registered
  - cells: [next]
  - await: fault
  - wait: 12s
  - dial
expect:
  rules: [emergency-ignores-t3346]
