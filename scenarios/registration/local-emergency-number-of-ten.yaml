title: Dialling the last of ten local emergency numbers, in another tracking area
covers: [I9]
cases: [38.523-1:11.4.7, 38.523-1:11.4.8]
tags: [5gs, new-call, no-fault]
needs: [ims]
emergency:
  numbers: ["1001", "1002", "1003", "1004", "1005", "1006", "1007", "1008", "1009", "1010"]
cells:
  - {name: nr}
  - {name: next, rat: nr, tac: 2}
steps:
  - cells: [nr]
  - power-on
  - await: registered
  - cells: [next]
  - await: registered
  - dial: "1010"
  - await: call
expect:
  rules: [local-emergency-number]
