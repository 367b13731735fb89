title: No P-CSCF answers the emergency REGISTER
covers: [I6]
tags: [ims, new-call, timer, smoke]
faults:
  - on: sip-register
    match: {emergency: true}
    do: drop
steps:
  - power-on
  - await: registered
  - dial
expect:
  rules: [emerg-reg-timer, emerg-reg-ends-registration]
