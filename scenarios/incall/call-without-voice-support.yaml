title: A call after 5GS has offered no IMS voice
covers: [K6]
tags: [5gs, new-call]
faults:
  - on: registration
    do: accept
    with: no-voice
steps:
  - cells: [nr, lte]
  - power-on
  - await: registered
  - wait: 20s
  - dial
expect:
  rules: [emergency-session-comes-up]
