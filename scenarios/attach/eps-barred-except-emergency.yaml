title: Barring of normal access lets an emergency call through
covers: [E2]
cases: [36.523-1:11.2.13]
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
