title: Dialling a number from the network's emergency number list
covers: [I9, E0]
cases: [36.523-1:11.2.1, 36.523-1:11.2.6]
tags: [eps, new-call, no-fault]
needs: [ims]
emergency:
  numbers: [{number: "1234", categories: [police]}]
steps:
  - cells: [lte]
  - power-on
  - await: registered
  - dial: "1234"
  - await: call
expect:
  rules: [local-emergency-number]
  outcomes: [established]
