title: 'A normal attach is rejected with #3, and must not be repeated'
covers: [E2]
tags: [eps, control]
faults:
  - on: attach
    match: {registration-type: initial}
    do: reject
    cause: 3
steps:
  - cells: [lte]
  - power-on
  - await: fault
expect:
  rules: [invalid-usim]
