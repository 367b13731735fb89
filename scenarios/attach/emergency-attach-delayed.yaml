title: An emergency attach is answered late, but in time
covers: [E0]
tags: [eps, new-call]
faults:
  - on: attach   # leaves the UE in limited service
    match: {registration-type: initial}
    do: reject
    cause: 15
  - on: attach
    match: {registration-type: emergency}
    do: delay
    delay: 5s
steps:
  - cells: [lte]
  - power-on
  - await: fault
  - dial
  - await: call
expect:
  outcomes: [established]
