title: 'A normal attach is rejected with #15, and must not be repeated there'
covers: [E2]
tags: [eps, control]
faults:
  - on: attach
    match: {registration-type: initial}
    do: reject
    cause: 15
steps:
  - cells: [lte]
  - power-on
  - await: fault
expect:
  rules: [forbidden-area]
