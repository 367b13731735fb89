title: '#5 over 3GPP access also holds for non-3GPP access'
covers: [R1]
tags: [5gs, new-call, non-3gpp]
faults:
  - on: registration   # keeps the UE from normal service for a while
    match: {registration-type: initial}
    times: 1
    do: reject
    cause: 22
    t3346: 40s
  - on: registration
    match: {registration-type: emergency}
    do: reject
    cause: 5
steps:
  - cells: [nr]
  - power-on
  - await: fault
  - dial
  - await: fault
  - wait: 5s
  - hang-up
  - cells: [wifi]
expect:
  rules: [no-supi-after-cause-5]
