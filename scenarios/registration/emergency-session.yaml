title: An emergency call from normal service
covers: [R0]
tags: [5gs, new-call, no-fault, smoke]
steps:
  - power-on
  - await: registered
  - dial
  - await: call
expect:
  rules: [emergency-session-comes-up, emergency-request-form]
  outcomes: [established]
