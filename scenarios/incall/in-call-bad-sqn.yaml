title: A challenge with a stale SQN during a call, and then silence
covers: [K1]
tags: [5gs, in-call]
steps:
  - power-on
  - await: registered
  - connect
  - wait: 2s
  - dial
  - await: call
  - authenticate: bad-sqn
expect:
  rules: [call-outlasts-failed-authentication, other-sessions-released]
