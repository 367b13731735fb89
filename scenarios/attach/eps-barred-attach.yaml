title: A normal attach waits for barring to be lifted
covers: [E2]
tags: [eps, control, barring]
steps:
  - cells: [lte]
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
