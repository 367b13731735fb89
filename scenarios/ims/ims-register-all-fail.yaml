title: Every P-CSCF refuses the emergency REGISTER
covers: [I5]
tags: [ims, new-call]
faults:
  - on: sip-register
    match: {emergency: true}
    do: reject
    cause: 503
steps:
  - power-on
  - await: registered
  - dial
expect:
  rules: [pcscf-given-up, ims-registration-failure-ends]
