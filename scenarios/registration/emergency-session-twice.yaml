title: A second emergency call after the first has ended
covers: [R0]
tags: [5gs, new-call, no-fault]
steps:
  - power-on
  - await: registered
  - dial
  - await: call
  - hang-up
  - wait: 5s
  - dial
  - await: call
expect:
  rules: [emergency-session-comes-up]
  outcomes: [established]
