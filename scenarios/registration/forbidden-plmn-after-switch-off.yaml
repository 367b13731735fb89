title: 'A PLMN that said #11 is still forbidden after a power cycle'
covers: [R5]
tags: [5gs, control]
cells:
  - {name: visited, rat: nr, plmns: [001-02]}
faults:
  - on: registration
    match: {registration-type: initial}
    do: reject
    cause: 11
steps:
  - power-on
  - await: fault
  - power-off
  - wait: 5s
  - power-on
expect:
  rules: [forbidden-plmn]
