title: The network has no IPsec, and leaves the UE the choice of GIBA or an anonymous call
covers: [I5]
tags: [ims, new-call, 5gs]
needs: [ims]
ims: {security: giba}
steps:
  - power-on
  - await: registered
  - dial
expect:
  rules: [ims-emergency-registration, ims-service-urn]
  outcomes: [established]
