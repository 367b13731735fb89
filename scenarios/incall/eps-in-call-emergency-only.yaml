title: The network leaves a UE in a call with emergency services only in EPS
covers: [K4]
tags: [eps, in-call]
steps:
  - cells: [lte]
  - power-on
  - await: registered
  - dial
  - await: call
  - leave-emergency-only
expect:
  rules: [call-outlasts-emergency-only]
