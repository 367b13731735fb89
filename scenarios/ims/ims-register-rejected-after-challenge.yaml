title: The first P-CSCF challenges the emergency REGISTER, and then refuses it
covers: [I3, I4]
tags: [ims, new-call]
faults:
  - on: sip-register
    match: {emergency: true, pcscf: 1}
    times: 1
    do: reject
    cause: 401
  - on: sip-register
    match: {emergency: true, pcscf: 1}
    do: reject
    cause: 504
steps:
  - power-on
  - await: registered
  - dial
expect:
  rules: [ims-challenge-answered, pcscf-given-up, ims-registration-failure-ends]
