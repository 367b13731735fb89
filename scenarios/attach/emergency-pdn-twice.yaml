title: A second emergency call after the first has ended
covers: [E0]
tags: [eps, new-call, no-fault]
steps:
  - cells: [lte]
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
