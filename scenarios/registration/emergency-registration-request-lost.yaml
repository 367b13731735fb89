title: Lower layers fail to send the request of an emergency registration
covers: [R12]
tags: [5gs, new-call]
faults:
  - on: registration   # leaves the UE in limited service
    match: {registration-type: initial}
    do: reject
    cause: 15
steps:
  - power-on
  - await: fault
  - lose: registration-request
  - dial
  - wait: 5s
expect:
  rules: [lost-request-repeated]
