title: The UE is switched off during its registration
covers: [R12]
tags: [5gs, control]
faults:
  - on: registration
    match: {registration-type: initial}
    times: 1
    do: drop
steps:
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
