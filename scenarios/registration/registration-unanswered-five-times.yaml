title: A normal registration goes unanswered five times, and T3502 runs its default 12 minutes
covers: [R13]
tags: [5gs, control, slow]
faults:
  - on: registration
    match: {registration-type: initial}
    times: 5
    do: drop
steps:
  - power-on
  - await: fault
expect:
  rules: [t3511-retry, t3502-wait]
