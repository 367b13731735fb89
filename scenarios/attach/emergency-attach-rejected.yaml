title: 'An emergency attach is rejected with #111'
covers: [E2]
tags: [eps, new-call, smoke]
faults:
  - on: attach   # leaves the UE in limited service
    match: {registration-type: initial}
    do: reject
    cause: 15
  - on: attach
    match: {registration-type: emergency}
    do: reject
    cause: 111
steps:
  - cells: [lte]
  - power-on
  - await: fault
  - dial
  - await: fault
expect:
  rules: [emergency-registration-failure, no-emergency-retry-timer]
