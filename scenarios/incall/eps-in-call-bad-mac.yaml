title: A challenge with a wrong MAC during a call, and then silence in EPS
covers: [K1]
tags: [eps, in-call]
steps:
  - cells: [lte]
  - power-on
  - await: registered
  - dial
  - await: call
  - authenticate: bad-mac
expect:
  rules: [call-outlasts-failed-authentication]
