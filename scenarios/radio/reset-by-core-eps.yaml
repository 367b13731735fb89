title: The core resets the base station during the call
covers: [K2]
tags: [eps, in-call]
cells:
  - {name: lte}
steps:
  - power-on
  - await: registered
  - dial
  - await: call
  - reset: all
  - wait: 5s
  - page
expect:
  rules: [connection-recovered]
  outcomes: [kept]
