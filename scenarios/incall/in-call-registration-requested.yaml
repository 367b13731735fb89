title: A configuration update during a call asks for a new registration
covers: [K7]
tags: [5gs, in-call]
steps:
  - power-on
  - await: registered
  - dial
  - await: call
  - request-registration
expect:
  rules: [registration-request-waits]
