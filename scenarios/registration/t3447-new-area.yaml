title: An update while T3447 runs must not ask for follow-on
covers: [R10]
tags: [5gs, control, back-off]
timers: {t3447: 1min}
cells:
  - {name: next, rat: nr, plmns: [001-01], tac: 2}
steps:
  - cells: [nr]
  - power-on
  - await: registered
  - release
  - connect
  - cells: [next]
expect:
  rules: [t3447-holds-normal]
