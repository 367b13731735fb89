title: The network modifies the emergency session of a 4G call
covers: [K14]
tags: [eps, in-call]
steps:
  - cells: [lte]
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
