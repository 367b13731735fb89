title: A challenge with a stale SQN during a call, and then silence in EPS
covers: [K1]
cases: [36.523-1:11.2.5]
tags: [eps, in-call]
steps:
  - cells: [lte]
  - power-on
  - await: registered
  - connect
  - wait: 3s
  - dial
  - await: call
  - authenticate: bad-sqn
expect:
  rules: [call-outlasts-failed-authentication, other-sessions-released]
