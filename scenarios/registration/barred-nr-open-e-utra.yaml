title: The best cell is a barred NR one, and an E-UTRA cell is open
covers: [R11]
tags: [5gs, control, barring]
steps:
  - cells: [nr]
  - bar: all
  - cells: [nr, lte]
  - power-on
  - wait: 35s
  - bar: none
expect:
  rules: [barring-keeps-system, barring-lifted]
