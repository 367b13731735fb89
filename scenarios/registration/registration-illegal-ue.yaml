title: 'A normal registration is rejected with #3, and must not be repeated'
covers: [R2]
tags: [5gs, control]
faults:
  - on: registration
    match: {registration-type: initial}
    do: reject
    cause: 3
steps:
  - power-on
  - await: fault
expect:
  rules: [invalid-usim]
