title: The normal attach for a new call loses its connection
covers: [E5]
tags: [eps, new-call]
needs: [dial-while-searching]
faults:
  - on: attach
    match: {registration-type: initial}
    times: 1
    do: release
steps:
  - cells: []
  - power-on
  - dial
  - cells: [lte]
  - await: fault
expect:
  rules: [call-registration-failure]
