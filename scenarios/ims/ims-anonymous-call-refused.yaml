title: The network refuses the call of a UE without credentials
covers: [I1]
tags: [ims, new-call]
usim: none
faults:
  - on: sip-invite
    match: {emergency: true}
    do: reject
    cause: 403
steps:
  - power-on
  - wait: 5s
  - dial
expect:
  rules: [ims-anonymous-call-once, ims-call-failure-ends]
