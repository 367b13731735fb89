# Frozen: every later release has to read this file, and to the same effect. Add files; do not edit this one.
name: all-keys
title: "Every key, and cause #54"
covers: [T1, R4]
tags: [transfer, 5gs]
needs: [ims]
usim: wrong-key
plmns:
  - {id: 001-01, equivalent: [001-02], smfs: 3}
emergency: {allow: anyone, numbers: [{number: "4112", categories: [marine]}]}
timers: {periodic: 6m, t3447: 1m}
cells:
  - {name: shared, rat: nr, plmns: [001-01, 001-02], tac: 7}
faults:
  - {on: pdu-session-establishment, match: {plmn: 001-02}, times: 1, do: not-forwarded}
steps:
  - cells: []
  - power-on
  - cells: [lte]
  - await: registered
  - connect
  - release
  - page
  - bar: except-emergency
  - lose: registration-complete
  - dial: "0112"
  - await: call
  - bar: none
  - cells: [shared, wifi]
  - await: fault
  - wait: 1m30s
  - hang-up
  - call-back
  - dial
  - deregister
  - power-off
expect: {rules: [transfer-keeps-call], outcomes: [transferred, kept]}
