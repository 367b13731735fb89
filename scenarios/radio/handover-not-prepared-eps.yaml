title: One handover by S1 is refused and one cancelled, and a third succeeds
covers: [K13]
tags: [eps, in-call]
cells:
  - {name: lte}
  - {name: next, rat: e-utra}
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
