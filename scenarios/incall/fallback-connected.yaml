title: Emergency services fallback on a connection that is up
covers: [K11]
tags: [5gs, new-call]
emergency: {fallback: true}
faults:
  - on: registration
    do: accept
    with: no-emergency
steps:
  - cells: [nr, lte]
  - power-on
  - await: registered
  - dial
expect:
  rules: [call-leaves-nr]
