title: The UE is switched off during its attach
covers: [E2]
tags: [eps, control]
faults:
  - on: attach
    match: {registration-type: initial}
    times: 1
    do: drop
steps:
  - cells: [lte]
  - power-on
  - await: fault
  - power-off
  # The second switch-off shows whether the driver lets the UE de-register at all.
  - wait: 10s
  - power-on
  - await: registered
  - power-off
expect:
  rules: [switch-off-during-registration]
