title: An update during a call is accepted for emergency services only in EPS
covers: [K4]
tags: [eps, in-call]
faults:
  - on: tracking-area-update
    do: accept
    with: emergency-only
steps:
  - cells: [lte]
  - power-on
  - await: registered
  - dial
  - await: call
  - change-area
  - await: fault
expect:
  rules: [call-outlasts-emergency-only]
