title: An emergency call without credentials
covers: [I1]
cases: [38.523-1:11.4.3]
tags: [ims, new-call, 5gs, no-fault]
needs: [ims]
usim: none
steps:
  - power-on
  - wait: 5s
  - dial
expect:
  rules: [ims-call-without-credentials, ims-service-urn, ims-anonymous-call-form]
  outcomes: [established]
