title: The accept of a move from EPS lists no PDU session
covers: [K5]
tags: [transfer]
faults:
  - on: registration
    match: {registration-type: mobility}
    do: accept
    with: session-status
steps:
  - cells: [lte]
  - power-on
  - await: registered
  - dial
  - await: call
  - cells: [nr, lte]
  - await: fault
expect:
  rules: [transfer-ignores-session-status]
