title: A challenge with the key set identifier in use during a call, and then silence
covers: [K1]
cases: [38.523-1:11.4.1]
tags: [5gs, in-call]
steps:
  - power-on
  - await: registered
  - connect
  - wait: 2s
  - release
  - dial
  - await: call
  - authenticate: same-ksi
  - wait: 25s
  - hang-up
expect:
  rules: [call-outlasts-failed-authentication, other-sessions-released]
