title: Barring of normal access lets an emergency call through
covers: [R11]
tags: [5gs, new-call, barring]
steps:
  - bar: except-emergency
  - power-on
  - wait: 10s
  - dial
  - await: call
expect:
  rules: [barring-respected, emergency-session-comes-up]
  outcomes: [established]
