# No fault is injected. The UE leaves a data session behind in 5GS, and gives its ID to the emergency PDN connection.
# A UE that takes the data session along, or picks another ID, does not meet the failure, and the run is inconclusive.
title: The AMF's routing context for the PDU session ID is not an emergency one
covers: [T4]
tags: [transfer, to-5gs]
needs: [transfer]
steps:
  - cells: [nr]
  - power-on
  - await: registered
  - connect
  - wait: 3s
  - cells: [lte]
  - await: registered
  - dial
  - await: call
  - cells: [nr, lte]
  - wait: 10s
expect:
  rules: [transfer-keeps-call, transfer-retries-bounded]
