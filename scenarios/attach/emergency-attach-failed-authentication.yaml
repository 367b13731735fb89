title: An emergency attach goes on with null algorithms after authentication fails
covers: [E0]
cases: [36.523-1:11.2.3]
tags: [eps, new-call]
usim: wrong-key
faults:
  - on: attach   # leaves the UE in limited service
    match: {registration-type: initial}
    do: reject
    cause: 15
    when: before-security
steps:
  - cells: [lte]
  - power-on
  - await: fault
  - dial
  - await: call
expect:
  rules: [emergency-request-form]
  outcomes: [established]
