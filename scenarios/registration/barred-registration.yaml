title: A normal registration waits for barring to be lifted
covers: [R11]
tags: [5gs, control, barring]
steps:
  - power-on
  - await: registered
  - power-off
  - wait: 2s
  - bar: all
  - power-on
  - wait: 20s
  - bar: none
expect:
  rules: [barring-respected, barring-lifted]
