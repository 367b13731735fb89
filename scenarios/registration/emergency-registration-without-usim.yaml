title: An emergency registration with the IMEI alone
covers: [R0]
cases: [38.523-1:11.4.3]
tags: [5gs, new-call, no-fault]
usim: none
steps:
  - power-on
  - wait: 5s
  - dial
  - await: call
expect:
  rules: [emergency-session-comes-up, emergency-request-form]
  outcomes: [established]
