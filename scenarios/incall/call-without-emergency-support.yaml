title: 5GS offers neither emergency services nor fallback
covers: [K6, K11]
tags: [5gs, new-call]
faults:
  - on: registration
    do: accept
    with: no-emergency
steps:
  - cells: [nr, lte]
  - power-on
  - await: registered
  - release
  - dial
expect:
  rules: [call-leaves-nr]
