title: The network leaves a UE in a call with emergency services only
covers: [K4]
tags: [5gs, in-call]
steps:
  - power-on
  - await: registered
  - dial
  - await: call
  - leave-emergency-only
  - release
expect:
  rules: [call-outlasts-emergency-only, emergency-only-drops-others]
