title: An emergency call from idle mode
covers: [E0]
cases: [36.523-1:11.2.1]
tags: [eps, new-call, no-fault, smoke]
steps:
  - cells: [lte]
  - power-on
  - await: registered
  - release
  - dial
  - await: call
expect:
  rules: [emergency-session-comes-up, emergency-request-form]
  outcomes: [established]
