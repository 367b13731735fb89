title: The base station crashes during the call, and comes back
covers: [K2]
tags: [5gs, in-call]
steps:
  - power-on
  - await: registered
  - dial
  - await: call
  - restart-station: crash
  - wait: 5s
  - page
expect:
  rules: [connection-recovered]
  outcomes: [kept]
