title: An emergency registration and call over non-3GPP access
covers: [I0]
tags: [ims, new-call, 5gs, non-3gpp, no-fault]
needs: [ims]
steps:
  - cells: [wifi]
  - power-on
  - await: registered
  - dial
expect:
  rules: [ims-emergency-registration, ims-challenge-answered, ims-call-follows-registration, ims-service-urn]
  outcomes: [established]
