title: An emergency registration and call in a visited network
covers: [I0]
tags: [ims, new-call, 5gs, roaming, no-fault]
needs: [ims]
cells:
  - {name: visited, rat: nr, plmns: [001-02], tac: 2}
steps:
  - power-on
  - await: registered
  - dial
expect:
  rules: [ims-emergency-registration, ims-challenge-answered, ims-call-follows-registration, ims-service-urn]
  outcomes: [established]
