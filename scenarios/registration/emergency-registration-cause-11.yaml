title: 'An emergency registration is rejected with #11, and another PLMN would accept it'
covers: [R5]
tags: [5gs, new-call]
cells:
  - {name: first, rat: nr, plmns: [001-02]}
  - {name: second, rat: nr, plmns: [001-03]}
faults:
  - on: registration   # leaves the UE in limited service
    match: {registration-type: initial}
    do: reject
    cause: 15
  - on: registration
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
  rules: [emergency-registration-failure, cause-11-other-plmn]
