title: 'An emergency registration is rejected with #111'
covers: [R2]
tags: [5gs, new-call, smoke]
faults:
  - on: registration   # leaves the UE in limited service
    match: {registration-type: initial}
    do: reject
    cause: 15
  - on: registration
    match: {registration-type: emergency}
    do: reject
    cause: 111
steps:
  - power-on
  - await: fault
  - dial
  - await: fault
expect:
  rules: [emergency-registration-failure, no-emergency-retry-timer]
