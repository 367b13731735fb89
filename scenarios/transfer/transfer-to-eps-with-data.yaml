title: An emergency call moves to EPS while a data session is up
covers: [T0, E7]
cases: [38.523-1:11.4.10a]
tags: [transfer, no-fault]
needs: [transfer]
steps:
  - cells: [nr]
  - power-on
  - await: registered
  - connect
  - wait: 3s
  - dial
  - await: call
  - cells: [lte, nr]
  - wait: 15s
expect:
  rules: [transfer-request-form]
  outcomes: [transferred]
