title: The UE is switched off during its registration
covers: [R12]
tags: [5gs, control]
faults:
  - on: registration
    match: {registration-type: initial}
    do: drop
steps:
  - power-on
  - await: fault
  - power-off
expect:
  rules: [switch-off-during-registration]
