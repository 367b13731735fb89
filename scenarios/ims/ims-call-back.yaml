title: The PSAP calls back after the user has hung up
covers: [I0]
tags: [ims, new-call, 5gs, no-fault]
needs: [ims]
steps:
  - power-on
  - await: registered
  - dial
  - await: call
  - hang-up
  - wait: 5s
  - call-back
expect:
  rules: [ims-emergency-registration, ims-challenge-answered, ims-call-follows-registration, ims-service-urn, ims-no-deregistration]
  outcomes: [established]
