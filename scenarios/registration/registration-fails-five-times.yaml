title: A normal registration is rejected five times, with T3502 set to a minute
covers: [R13]
tags: [5gs, control]
faults:
  - on: registration
    match: {registration-type: initial}
    times: 5
    do: reject
    cause: 100
    t3502: 1min
steps:
  - power-on
  - await: fault
expect:
  rules: [t3511-retry, t3502-wait]
