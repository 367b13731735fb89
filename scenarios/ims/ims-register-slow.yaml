title: The first answer to the emergency REGISTER takes 3 s
covers: [I2]
tags: [ims, new-call]
faults:
  - on: sip-register
    match: {emergency: true}
    times: 1
    do: delay
    delay: 3s
steps:
  - power-on
  - await: registered
  - dial
  - await: call
expect:
  rules: [emerg-reg-timer]
  outcomes: [established]
