title: The bearer takes 6 s of emerg-reg, and then no P-CSCF answers
covers: [I6]
tags: [ims, new-call, 5gs, timer]
faults:
  - on: pdu-session-establishment
    match: {request-type: initial-emergency}
    do: delay
    delay: 6s
  - on: sip-register
    match: {emergency: true}
    do: drop
steps:
  - power-on
  - await: registered
  - dial
expect:
  rules: [emerg-reg-timer]
