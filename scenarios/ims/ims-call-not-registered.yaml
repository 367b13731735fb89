title: An emergency call at home by a UE that is not registered with the IMS
covers: [I0]
tags: [ims, new-call, 5gs]
faults:
  - on: sip-register   # leaves the UE without an ordinary registration
    match: {emergency: false}
    do: reject
    cause: 403
steps:
  - power-on
  - await: registered
  - await: fault
  - dial
expect:
  rules: [ims-emergency-registration, ims-challenge-answered, ims-call-follows-registration, ims-service-urn]
  outcomes: [established]
