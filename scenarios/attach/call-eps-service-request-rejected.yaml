title: 'The service request for a new call is rejected with #111'
covers: [E5]
tags: [eps, new-call]
faults:
  - on: service-request
    times: 1
    do: reject
    cause: 111
steps:
  - cells: [lte]
  - power-on
  - await: registered
  - release
  - dial
  - await: fault
expect:
  rules: [call-request-failure]
