title: One handover by N2 is refused and one cancelled, and a third succeeds
covers: [K13]
tags: [5gs, in-call]
cells:
  - {name: nr}
  - {name: next, rat: nr}
steps:
  - power-on
  - await: registered
  - dial
  - await: call
  - fail-handover: refused
  - fail-handover: cancelled
  - hand-over: through-core
  - wait: 5s
expect:
  outcomes: [kept]
