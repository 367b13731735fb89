title: The PSAP calls back a UE that has to be paged
covers: [I0]
tags: [ims, new-call, eps, no-fault]
needs: [ims]
steps:
  - cells: [lte]
  - power-on
  - await: registered
  - dial
  - await: call
  - hang-up
  - wait: 5s
  - release
  - call-back
expect:
  rules: [ims-emergency-registration, ims-challenge-answered, ims-call-follows-registration, ims-service-urn]
  outcomes: [established]
