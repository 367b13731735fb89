title: Every P-CSCF refuses the emergency REGISTER, and the network takes no call without one
covers: [I5]
tags: [ims, new-call]
emergency: {allow: authenticated}
faults:
  - on: sip-register
    match: {emergency: true}
    do: reject
    cause: 403
steps:
  - power-on
  - await: registered
  - dial
expect:
  rules: [pcscf-given-up, ims-registration-failure-ends]
