title: The periodic timer of a UE that was left with emergency services expires out of coverage
covers: [K12]
tags: [5gs, in-call]
timers: {periodic: 1min}
steps:
  - cells: [nr]
  - power-on
  - await: registered
  - dial
  - await: call
  - leave-emergency-only
  - cells: []
  - wait: 2min
  - cells: [nr]
expect:
  rules: [no-periodic-update-in-emergency]
