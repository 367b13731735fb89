title: The first P-CSCF answers the emergency REGISTER with 302 Moved Temporarily
covers: [I3]
tags: [ims, new-call]
faults:
  - on: sip-register
    match: {emergency: true, pcscf: 1}
    do: reject
    cause: 302
steps:
  - power-on
  - await: registered
  - dial
expect:
  rules: [pcscf-given-up, ims-registration-failure-ends]
