title: 'Every PLMN rejects the emergency registration with #11'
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
    do: reject
    cause: 11
steps:
  - power-on
  - await: fault
  - dial
  - wait: 10s
expect:
  rules: [cause-11-never-returns]
