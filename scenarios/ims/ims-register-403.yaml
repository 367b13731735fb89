title: The first P-CSCF answers the emergency REGISTER with 403 Forbidden
covers: [I3]
tags: [ims, new-call, smoke]
faults:
  - on: sip-register
    match: {emergency: true, pcscf: 1}
    do: reject
    cause: 403
steps:
  - power-on
  - await: registered
  - dial
expect:
  rules: [pcscf-given-up, ims-registration-failure-ends]
