title: 'An emergency registration is rejected with #12, which closes the tracking area'
covers: [R2]
tags: [5gs, new-call]
faults:
  - on: registration   # keeps the UE from normal service for a while
    match: {registration-type: initial}
    times: 1
    do: reject
    cause: 22
    t3346: 40s
  - on: registration
    match: {registration-type: emergency}
    do: reject
    cause: 12
steps:
  - power-on
  - await: fault
  - dial
  - await: fault
  - wait: 5s
  - hang-up
expect:
  rules: [forbidden-area, emergency-registration-failure]
