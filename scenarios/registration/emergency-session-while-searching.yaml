title: A call is dialled out of coverage, and goes through once there is a cell
covers: [R0]
tags: [5gs, new-call]
needs: [dial-while-searching]
steps:
  - cells: []
  - power-on
  - dial
  - cells: [nr]
  - await: call
expect:
  rules: [emergency-session-comes-up, emergency-request-form]
  outcomes: [established]
