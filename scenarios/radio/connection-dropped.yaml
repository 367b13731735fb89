title: The core releases the connection with a radio cause during the call
covers: [K2]
tags: [5gs, in-call]
steps:
  - power-on
  - await: registered
  - dial
  - await: call
  - drop-connection
  - wait: 5s
  - page
expect:
  rules: [connection-recovered]
  outcomes: [kept]
