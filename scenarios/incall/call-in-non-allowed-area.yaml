title: A call from a non-allowed area, and then a request for data
covers: [K8]
tags: [5gs, new-call]
steps:
  - power-on
  - await: registered
  - restrict-area
  - release
  - dial
  - await: call
  - hang-up
  - wait: 5s
  - release
  - connect
expect:
  rules: [call-in-non-allowed-area, non-allowed-area-holds-normal]
