title: The tracking area becomes a non-allowed one during a call
covers: [K8]
tags: [5gs, in-call]
steps:
  - power-on
  - await: registered
  - dial
  - await: call
  - restrict-area
expect:
  rules: [call-in-non-allowed-area]
