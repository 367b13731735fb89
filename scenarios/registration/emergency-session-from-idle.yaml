title: An emergency call from idle mode
covers: [R0]
tags: [5gs, new-call, no-fault, smoke]
steps:
  - power-on
  - await: registered
  - release
  - dial
  - await: call
expect:
  rules: [emergency-session-comes-up, emergency-request-form]
  outcomes: [established]
