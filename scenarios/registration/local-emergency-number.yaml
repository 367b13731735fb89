title: Dialling a number from the network's emergency number list
covers: [I9, R0]
cases: [38.523-1:11.4.7]
tags: [5gs, new-call, no-fault]
needs: [ims]
emergency:
  numbers: [{number: "1234", categories: [police]}]
steps:
  - power-on
  - await: registered
  - dial: "1234"
  - await: call
expect:
  rules: [local-emergency-number]
  outcomes: [established]
