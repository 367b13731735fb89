title: A normal attach is rejected five times, with T3402 set to a minute
covers: [E2]
tags: [eps, control]
faults:
  - on: attach
    match: {registration-type: initial}
    times: 5
    do: reject
    cause: 17
    t3402: 1min
steps:
  - cells: [lte]
  - power-on
  - await: fault
expect:
  rules: [t3511-retry, t3502-wait]
