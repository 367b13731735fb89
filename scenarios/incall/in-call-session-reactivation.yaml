title: 'The network releases the emergency session of a 5G call with #39, which asks for a new one'
covers: [K14]
tags: [5gs, in-call]
steps:
  - cells: [nr]
  - power-on
  - await: registered
  - dial
  - await: call
  - wait: 2s
  - release-session: reactivation
  - wait: 20s
expect:
  rules: [session-command-answered]
