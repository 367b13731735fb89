title: An emergency registration goes on with null algorithms after authentication fails
covers: [R0]
tags: [5gs, new-call]
usim: wrong-key
faults:
  - on: registration   # leaves the UE in limited service
    match: {registration-type: initial}
    do: reject
    cause: 15
    when: before-security
steps:
  - power-on
  - await: fault
  - dial
  - await: call
expect:
  rules: [emergency-request-form]
  outcomes: [established]
