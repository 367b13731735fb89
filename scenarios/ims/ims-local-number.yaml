title: A call to a local emergency number goes to the service URN
covers: [I9]
tags: [ims, new-call, 5gs, no-fault]
needs: [ims]
emergency:
  numbers: [{number: "118", categories: [fire]}]
steps:
  - power-on
  - await: registered
  - dial: "118"
expect:
  rules: [local-emergency-number, ims-emergency-registration, ims-service-urn]
  outcomes: [established]
