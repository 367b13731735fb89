title: An update during a call withdraws IMS voice
covers: [K6]
tags: [5gs, in-call]
faults:
  - on: registration
    match: {registration-type: mobility}
    do: accept
    with: no-voice
steps:
  - power-on
  - await: registered
  - dial
  - await: call
  - change-area
  - await: fault
expect:
  rules: [call-outlasts-voice-support]
