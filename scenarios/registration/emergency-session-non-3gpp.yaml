title: An emergency call over non-3GPP access
covers: [R0]
tags: [5gs, new-call, non-3gpp, no-fault]
steps:
  - cells: [wifi]
  - power-on
  - await: registered
  - dial
  - await: call
expect:
  rules: [emergency-session-comes-up]
  outcomes: [established]
