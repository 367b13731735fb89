title: An emergency attach is rejected before security is up
covers: [E2]
tags: [eps, new-call]
faults:
  - on: attach   # leaves the UE in limited service
    match: {registration-type: initial}
    do: reject
    cause: 15
  - on: attach
    match: {registration-type: emergency}
    do: reject
    cause: 111
    when: before-security
steps:
  - cells: [lte]
  - power-on
  - await: fault
  - dial
  - await: fault
expect:
  rules: [emergency-registration-failure]
