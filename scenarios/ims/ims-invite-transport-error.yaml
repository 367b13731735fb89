title: The first P-CSCF answers the emergency INVITE with a transport error
covers: [I8]
tags: [ims, new-call]
faults:
  - on: sip-invite
    match: {emergency: true, pcscf: 1}
    do: transport-error
steps:
  - power-on
  - await: registered
  - dial
expect:
  rules: [ims-service-urn]
