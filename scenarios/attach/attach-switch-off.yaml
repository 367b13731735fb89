title: The UE is switched off during its attach
covers: [E2]
tags: [eps, control]
faults:
  - on: attach
    match: {registration-type: initial}
    do: drop
steps:
  - cells: [lte]
  - power-on
  - await: fault
  - power-off
expect:
  rules: [switch-off-during-registration]
