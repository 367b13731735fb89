title: Emergency services fallback is never carried out
covers: [K11]
tags: [5gs, new-call]
emergency: {fallback: true}
faults:
  - on: registration
    do: accept
    with: no-emergency
  - on: service-request
    match: {service-type: emergency-fallback}
    do: drop
steps:
  - cells: [nr, lte]
  - power-on
  - await: registered
  - release
  - dial
  - wait: 45s
expect:
  rules: [fallback-failure]
