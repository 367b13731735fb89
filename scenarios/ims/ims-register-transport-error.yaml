title: The first P-CSCF answers the emergency REGISTER with an ICMP error or a TCP reset
covers: [I2]
tags: [ims, new-call]
faults:
  - on: sip-register
    match: {emergency: true, pcscf: 1}
    do: transport-error
steps:
  - power-on
  - await: registered
  - dial
expect:
  rules: [pcscf-given-up, ims-registration-failure-ends]
