title: The radio link fails during the call
covers: [K2]
tags: [5gs, in-call]
steps:
  - power-on
  - await: registered
  - dial
  - await: call
  - lose-radio-link
  - wait: 5s
expect:
  rules: [connection-recovered]
  outcomes: [kept]
