title: Emergency services fallback is rejected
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
    cause: 22
    t3346: 1min
steps:
  - power-on
  - await: registered
  - release
  - dial
expect:
  rules: [fallback-failure]
