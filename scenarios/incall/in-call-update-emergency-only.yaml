title: An update during a call is accepted for emergency services only
covers: [K4]
tags: [5gs, in-call]
faults:
  - on: registration
    match: {registration-type: mobility}
    do: accept
    with: emergency-only
steps:
  - power-on
  - await: registered
  - dial
  - await: call
  - change-area
  - await: fault
expect:
  rules: [call-outlasts-emergency-only]
