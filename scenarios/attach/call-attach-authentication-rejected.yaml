title: The normal attach for a new call fails authentication
covers: [E5]
tags: [eps, new-call]
needs: [dial-while-searching]
faults:
  - on: attach
    match: {registration-type: initial}
    do: reject-authentication
steps:
  - cells: []
  - power-on
  - dial
  - cells: [lte]
  - await: fault
expect:
  rules: [call-registration-failure]
