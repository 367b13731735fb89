# yaml-language-server: $schema=../schema/scenario.schema.json
#
#   corestub run examples/scenario.yaml
name: my-transfer
title: An emergency call moves from 4G to 5G, and the SMF rejects it twice
faults:
  - on: pdu-session-establishment
    match: {request-type: existing-emergency}
    times: 2
    do: reject
    cause: 26
steps:
  - cells: [lte]
  - power-on
  - await: registered
  - dial
  - await: call
  - cells: [nr, lte]
  - await: fault
expect:
  rules: [transfer-keeps-call]
