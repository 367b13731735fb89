title: The first P-CSCF never answers the emergency REGISTER
covers: [I2, I6]
tags: [ims, new-call]
faults:
  - on: sip-register
    match: {emergency: true, pcscf: 1}
    do: drop
steps:
  - power-on
  - await: registered
  - dial
expect:
  rules: [emerg-reg-timer]
