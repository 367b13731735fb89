title: An emergency registration is rejected before security is up
covers: [R2]
tags: [5gs, new-call]
faults:
  - on: registration   # leaves the UE in limited service
    match: {registration-type: initial}
    do: reject
    cause: 15
  - on: registration
    match: {registration-type: emergency}
    do: reject
    cause: 111
    when: before-security
steps:
  - power-on
  - await: fault
  - dial
  - await: fault
expect:
  rules: [emergency-registration-failure]
