title: The emergency INVITE of a UE without credentials gets no response
covers: [I8, I1]
tags: [ims, new-call, timer]
usim: none
faults:
  - on: sip-invite
    match: {emergency: true}
    do: drop
steps:
  - power-on
  - wait: 5s
  - dial
expect:
  rules: [emerg-request-timer]
  outcomes: [not-established]
