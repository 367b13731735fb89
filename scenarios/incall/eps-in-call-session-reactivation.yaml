title: 'The network releases the emergency session of a 4G call with #39, which asks for a new one'
covers: [K14]
tags: [eps, in-call]
steps:
  - cells: [lte]
  - power-on
  - await: registered
  - dial
  - await: call
  - wait: 2s
  - release-session: reactivation
  - wait: 20s
expect:
  rules: [session-command-answered]
