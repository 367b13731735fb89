title: The P-CSCF challenges the emergency REGISTER, and its answer too
covers: [I4]
tags: [ims, new-call]
faults:
  - on: sip-register
    match: {emergency: true}
    times: 2
    do: reject
    cause: 401
steps:
  - power-on
  - await: registered
  - dial
expect:
  rules: [ims-challenge-answered]
