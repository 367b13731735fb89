title: The emergency REGISTER is answered after emerg-reg has expired
covers: [I6]
tags: [ims, new-call, timer]
faults:
  - on: sip-register
    match: {emergency: true}
    do: delay
    delay: 30s
steps:
  - power-on
  - await: registered
  - dial
  - wait: 45s
expect:
  rules: [emerg-reg-timer]
