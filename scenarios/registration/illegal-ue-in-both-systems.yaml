title: 'After #3 in 5GS, the USIM is invalid in EPS too'
covers: [R2]
tags: [5gs, control]
faults:
  - on: registration
    match: {registration-type: initial}
    do: reject
    cause: 3
steps:
  - cells: [nr, lte]
  - power-on
  - await: fault
expect:
  rules: [invalid-usim]
