title: The periodic timer of a UE without a USIM expires after its call
covers: [K12]
tags: [5gs, in-call]
usim: none
timers: {periodic: 1min}
steps:
  - power-on
  - dial
  - await: call
  - hang-up
  - wait: 5s
  - release
expect:
  rules: [no-periodic-update-in-emergency]
