title: The network modifies the emergency session of a 5G call
covers: [K14]
tags: [5gs, in-call]
steps:
  - cells: [nr]
  - power-on
  - await: registered
  - dial
  - await: call
  - wait: 2s
  - modify-session
  - wait: 10s
expect:
  rules: [session-command-answered]
  outcomes: [kept]
