title: Lower layers fail to send the message that completes an emergency registration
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
  - lose: registration-complete
  - dial
  - await: call
expect:
  outcomes: [established]
