title: Lower layers fail to send the message that completes an emergency attach
covers: [E2]
tags: [eps, new-call]
faults:
  - on: attach   # leaves the UE in limited service
    match: {registration-type: initial}
    do: reject
    cause: 15
steps:
  - cells: [lte]
  - power-on
  - await: fault
  - lose: registration-complete
  - dial
  - await: call
expect:
  outcomes: [established]
