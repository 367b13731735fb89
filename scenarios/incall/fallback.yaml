title: Emergency services fallback from idle
covers: [K11]
cases: [38.523-1:11.1.7]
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
  - release
  - dial
expect:
  rules: [call-leaves-nr]
