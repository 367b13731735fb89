title: 'An emergency attach is rejected with #12, which closes the tracking area'
covers: [E2]
tags: [eps, new-call]
faults:
  - on: attach   # keeps the UE from normal service for a while
    match: {registration-type: initial}
    times: 1
    do: reject
    cause: 22
    t3346: 40s
  - on: attach
    match: {registration-type: emergency}
    do: reject
    cause: 12
steps:
  - cells: [lte]
  - power-on
  - await: fault
  - dial
  - await: fault
  - wait: 5s
  - hang-up
expect:
  rules: [forbidden-area, emergency-registration-failure]
