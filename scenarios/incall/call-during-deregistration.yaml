title: The user dials again while the UE de-registers from emergency services
covers: [K10]
tags: [5gs, new-call]
faults:
  - on: deregistration
    do: drop
steps:
  - power-on
  - await: registered
  - dial
  - await: call
  - leave-emergency-only
  # A network alone takes an end soon after its own action for the loss of the call.
  - wait: 40s
  - hang-up
  - await: fault
  - dial
expect:
  rules: [emergency-aborts-deregistration]
