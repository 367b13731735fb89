title: The better cell is barred during the call, and then opens
covers: [R11]
tags: [transfer, barring]
needs: [transfer]
steps:
  - cells: [nr]
  - bar: all
  - cells: [lte]
  - power-on
  - await: registered
  - dial
  - await: call
  - cells: [nr, lte]
  - wait: 20s
  - bar: none
  - wait: 15s
expect:
  rules: [barring-respected]
