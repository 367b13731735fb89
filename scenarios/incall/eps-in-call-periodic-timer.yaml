title: The periodic timer of a UE that was left with emergency services expires out of coverage in EPS
covers: [K12]
tags: [eps, in-call]
timers: {periodic: 1min}
steps:
  - cells: [lte]
  - power-on
  - await: registered
  - dial
  - await: call
  - leave-emergency-only
  - cells: []
  - wait: 2min
  - cells: [lte]
expect:
  rules: [no-periodic-update-in-emergency]
