title: The service request for a new call gets no answer
covers: [E5]
tags: [eps, new-call]
faults:
  - on: service-request
    times: 1
    do: drop
steps:
  - cells: [lte]
  - power-on
  - await: registered
  - release
  - dial
  - await: fault
expect:
  rules: [call-request-failure]
