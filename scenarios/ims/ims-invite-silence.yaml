title: The emergency INVITE gets no response
covers: [I8]
tags: [ims, new-call, timer]
faults:
  - on: sip-invite
    match: {emergency: true}
    do: drop
steps:
  - power-on
  - await: registered
  - dial
expect:
  rules: [emerg-request-timer]
  outcomes: [not-established]
