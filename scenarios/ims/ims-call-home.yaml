title: An emergency registration and call at home
covers: [I0]
cases: [34.229-5:10.1, 34.229-5:10.2]
tags: [ims, new-call, 5gs, no-fault, smoke]
needs: [ims]
steps:
  - power-on
  - await: registered
  - dial
expect:
  rules: [ims-emergency-registration, ims-challenge-answered, ims-call-follows-registration, ims-service-urn, ims-registered-identity, ims-no-subscription]
  outcomes: [established]
