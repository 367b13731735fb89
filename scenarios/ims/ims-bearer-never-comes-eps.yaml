title: The request for the emergency PDN connection is not answered before emerg-reg expires
covers: [I7]
tags: [ims, new-call, eps, timer]
needs: [ims]
faults:
  - on: pdn-connectivity
    match: {request-type: initial-emergency}
    do: drop
steps:
  - cells: [lte]
  - power-on
  - await: registered
  - dial
expect:
  rules: [emerg-reg-covers-bearer]
  outcomes: [not-established]
