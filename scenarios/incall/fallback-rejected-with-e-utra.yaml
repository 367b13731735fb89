title: Emergency services fallback is rejected, and the UE hears E-UTRA
covers: [K11]
tags: [5gs, new-call]
emergency: {fallback: true}
faults:
  - on: registration
    do: accept
    with: no-emergency
  - on: service-request
    match: {service-type: emergency-fallback}
    do: reject
    cause: 111
steps:
  - cells: [nr, lte]
  - power-on
  - await: registered
  - release
  - dial
  - wait: 30s
expect:
  rules: [fallback-failure]
