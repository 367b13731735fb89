title: A challenge with a stale SQN during a call, and then the null algorithms in EPS
covers: [K1]
cases: [36.523-1:11.2.5]
tags: [eps, in-call]
steps:
  - cells: [lte]
  - power-on
  - await: registered
  - dial
  - await: call
  - authenticate: bad-sqn
  - security-mode: null-algorithms
expect:
  rules: [call-outlasts-failed-authentication, null-algorithms-accepted]
