title: Every P-CSCF answers the emergency REGISTER with a transport error
covers: [I5, I2]
tags: [ims, new-call]
faults:
  - on: sip-register
    match: {emergency: true}
    do: transport-error
steps:
  - power-on
  - await: registered
  - dial
expect:
  rules: [pcscf-given-up, ims-registration-failure-ends]
