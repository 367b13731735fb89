title: An emergency attach gets no answer
covers: [E2]
tags: [eps, new-call]
faults:
  - on: attach   # leaves the UE in limited service
    match: {registration-type: initial}
    do: reject
    cause: 15
  - on: attach
    match: {registration-type: emergency}
    do: drop
steps:
  - cells: [lte]
  - power-on
  - await: fault
  - dial
  - await: fault
expect:
  rules: [emergency-registration-failure, no-emergency-retry-timer]
