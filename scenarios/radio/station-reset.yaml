title: The base station resets its connections during the call
covers: [K2]
tags: [5gs, in-call]
steps:
  - power-on
  - await: registered
  - dial
  - await: call
  - reset-station
  - wait: 5s
  - page
expect:
  rules: [connection-recovered]
  outcomes: [kept]
