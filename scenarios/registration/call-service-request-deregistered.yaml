title: 'The service request for a new call is rejected with #10'
covers: [R6]
tags: [5gs, new-call]
faults:
  - on: service-request
    times: 1
    do: reject
    cause: 10
steps:
  - power-on
  - await: registered
  - release
  - dial
  - await: fault
expect:
  rules: [call-request-failure]
