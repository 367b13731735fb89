title: An emergency call from normal service
covers: [E0]
tags: [eps, new-call, no-fault, smoke]
steps:
  - cells: [lte]
  - power-on
  - await: registered
  - dial
  - await: call
expect:
  rules: [emergency-session-comes-up, emergency-request-form]
  outcomes: [established]
