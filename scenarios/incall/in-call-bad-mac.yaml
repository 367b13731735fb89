title: A challenge with a wrong MAC during a call, and then silence
covers: [K1]
tags: [5gs, in-call]
steps:
  - power-on
  - await: registered
  - connect
  - wait: 2s
  - dial
  - await: call
  - authenticate: bad-mac
expect:
  rules: [call-outlasts-failed-authentication]
