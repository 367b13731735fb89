title: An emergency call without credentials over E-UTRA
covers: [I1]
tags: [ims, new-call, eps, no-fault]
needs: [ims]
usim: none
steps:
  - cells: [lte]
  - power-on
  - wait: 5s
  - dial
expect:
  rules: [ims-call-without-credentials, ims-service-urn, ims-anonymous-call-form]
  outcomes: [established]
