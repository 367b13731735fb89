title: 'A normal registration is rejected with #15, and must not be repeated there'
covers: [R2]
tags: [5gs, control]
faults:
  - on: registration
    match: {registration-type: initial}
    do: reject
    cause: 15
steps:
  - power-on
  - await: fault
expect:
  rules: [forbidden-area]
