title: The first P-CSCF answers the emergency REGISTER with 600 Busy Everywhere
covers: [I3]
tags: [ims, new-call]
faults:
  - on: sip-register
    match: {emergency: true, pcscf: 1}
    do: reject
    cause: 600
steps:
  - power-on
  - await: registered
  - dial
expect:
  rules: [pcscf-given-up, ims-registration-failure-ends]
