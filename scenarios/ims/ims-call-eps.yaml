title: An emergency registration and call over E-UTRA
covers: [I0]
tags: [ims, new-call, eps, no-fault, smoke]
needs: [ims]
steps:
  - cells: [lte]
  - power-on
  - await: registered
  - dial
expect:
  rules: [ims-emergency-registration, ims-challenge-answered, ims-call-follows-registration, ims-service-urn, ims-on-emergency-session, ims-registered-identity, ims-no-subscription, ims-call-location]
  outcomes: [established]
