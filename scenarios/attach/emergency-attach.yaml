title: An emergency attach with the IMSI, from limited service
covers: [E0]
cases: [36.523-1:11.2.2]
tags: [eps, new-call, smoke]
faults:
  - on: attach   # leaves the UE in limited service
    match: {registration-type: initial}
    do: reject
    cause: 15
steps:
  - cells: [lte]
  - power-on
  - await: fault
  - dial
  - await: call
expect:
  rules: [emergency-session-comes-up, emergency-identity, forbidden-area, emergency-request-form]
  outcomes: [established]
