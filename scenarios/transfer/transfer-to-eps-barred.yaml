title: The better cell is barred during the call, and then opens
covers: [E2, E6]
tags: [transfer, barring]
needs: [transfer]
steps:
  - cells: [lte]
  - bar: all
  - cells: [nr]
  - power-on
  - await: registered
  - dial
  - await: call
  - cells: [lte, nr]
  - wait: 20s
  - bar: none
  - wait: 15s
expect:
  rules: [barring-respected]
