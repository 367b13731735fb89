title: An update during a call withdraws IMS voice in EPS
covers: [K6]
tags: [eps, in-call]
faults:
  - on: tracking-area-update
    do: accept
    with: no-voice
steps:
  - cells: [lte]
  - power-on
  - await: registered
  - dial
  - await: call
  - change-area
  - await: fault
expect:
  rules: [call-outlasts-voice-support]
