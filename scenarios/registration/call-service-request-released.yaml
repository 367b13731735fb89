title: The service request for a new call loses its connection
covers: [R6]
tags: [5gs, new-call]
faults:
  - on: service-request
    times: 1
    do: release
steps:
  - power-on
  - await: registered
  - release
  - dial
  - await: fault
expect:
  rules: [call-request-failure]
