title: The first P-CSCF refuses the emergency INVITE
covers: [I8]
tags: [ims, new-call, smoke]
faults:
  - on: sip-invite
    match: {emergency: true, pcscf: 1}
    do: reject
    cause: 503
steps:
  - power-on
  - await: registered
  - dial
expect:
  rules: [ims-service-urn, ims-call-failure-ends]
