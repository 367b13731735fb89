title: A challenge with a stale SQN during a call, and then the null algorithms
covers: [K1]
tags: [5gs, in-call]
steps:
  - power-on
  - await: registered
  - dial
  - await: call
  - authenticate: bad-sqn
  - security-mode: null-algorithms
expect:
  rules: [call-outlasts-failed-authentication, null-algorithms-accepted]
