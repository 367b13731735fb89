title: An emergency registration and call over E-UTRA
covers: [I0]
tags: [ims, new-call, eps, no-fault]
needs: [ims]
steps:
  - cells: [lte]
  - power-on
  - await: registered
  - dial
expect:
  rules: [ims-emergency-registration, ims-challenge-answered, ims-call-follows-registration, ims-service-urn]
  outcomes: [established]
