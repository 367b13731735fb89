title: The periodic timer of a UE without a USIM expires after its call in EPS
covers: [K12]
cases: [36.523-1:11.2.4]
tags: [eps, in-call]
usim: none
timers: {periodic: 1min}
steps:
  - cells: [lte]
  - power-on
  - dial
  - await: call
  - hang-up
  - wait: 5s
  - release
expect:
  rules: [no-periodic-update-in-emergency]
