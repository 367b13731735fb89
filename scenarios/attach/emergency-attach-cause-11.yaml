title: 'An emergency attach is rejected with #11, and another PLMN would accept it'
covers: [E2]
tags: [eps, new-call]
cells:
  - {name: first, rat: e-utra, plmns: [001-02]}
  - {name: second, rat: e-utra, plmns: [001-03]}
faults:
  - on: attach   # leaves the UE in limited service
    match: {registration-type: initial}
    do: reject
    cause: 15
  - on: attach
    match: {registration-type: emergency}
    times: 1
    do: reject
    cause: 11
steps:
  - power-on
  - await: fault
  - dial
  - wait: 10s
expect:
  rules: [emergency-registration-failure]
