title: An emergency call with credentials that the network does not accept
covers: [I1]
tags: [ims, new-call, 5gs]
needs: [ims]
usim: wrong-key
faults:
  - on: registration   # leaves the UE in limited service
    match: {registration-type: initial}
    do: reject
    cause: 15
    when: before-security
steps:
  - power-on
  - await: fault
  - dial
  - await: call
expect:
  rules: [ims-service-urn, ims-anonymous-call-form, ims-call-without-credentials]
  outcomes: [established]
