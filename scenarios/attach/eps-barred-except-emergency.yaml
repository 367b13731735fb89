title: Barring of normal access lets an emergency call through
covers: [E2]
tags: [eps, new-call, barring]
steps:
  - cells: [lte]
  - bar: except-emergency
  - power-on
  - wait: 10s
  - dial
  - await: call
expect:
  rules: [barring-respected, emergency-session-comes-up]
  outcomes: [established]
