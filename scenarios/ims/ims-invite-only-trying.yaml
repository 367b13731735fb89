title: The emergency INVITE gets 100 Trying, and nothing more for a minute
covers: [I8]
tags: [ims, new-call, timer]
faults:
  - on: sip-invite
    match: {emergency: true}
    times: 1
    do: delay
    delay: 1m
steps:
  - power-on
  - await: registered
  - dial
expect:
  rules: [emerg-request-timer]
