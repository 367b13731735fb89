title: An emergency attach with the IMEI alone
covers: [E0]
tags: [eps, new-call, no-fault]
usim: none
steps:
  - cells: [lte]
  - power-on
  - wait: 5s
  - dial
  - await: call
expect:
  rules: [emergency-session-comes-up, emergency-request-form]
  outcomes: [established]
