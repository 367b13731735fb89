title: Data waits for T3447, and an emergency call does not
covers: [R10]
tags: [5gs, new-call, back-off]
timers: {t3447: 1min}
steps:
  - power-on
  - await: registered
  - release
  - connect
  - wait: 10s
  - dial
expect:
  rules: [t3447-holds-normal, emergency-ignores-t3447]
