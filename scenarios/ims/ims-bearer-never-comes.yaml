title: The request for the emergency session is not answered before emerg-reg expires
covers: [I7]
tags: [ims, new-call, 5gs, timer]
needs: [ims]
faults:
  - on: pdu-session-establishment
    match: {request-type: initial-emergency}
    do: drop
steps:
  - power-on
  - await: registered
  - dial
expect:
  rules: [emerg-reg-covers-bearer]
  outcomes: [not-established]
