title: 5GS offers neither emergency services nor fallback
covers: [K6, K11]
cases: [38.523-1:11.4.12]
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
