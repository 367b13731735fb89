title: 'The service request for a new call is rejected with #22 and T3346'
covers: [R6]
tags: [5gs, new-call]
faults:
  - on: service-request
    times: 1
    do: reject
    cause: 22
    t3346: 40s
steps:
  - power-on
  - await: registered
  - release
  - dial
  - await: fault
expect:
  rules: [call-request-failure]
