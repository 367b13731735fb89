title: The emergency registration is granted for two minutes, and its refresh is challenged
covers: [K14]
tags: [ims, new-call, eps, timer]
needs: [ims]
ims: {emergency-expires: 120s, challenge-refresh: true}
steps:
  - cells: [lte]
  - power-on
  - await: registered
  - dial
  - await: call
  - wait: 70s
  - hang-up
expect:
  rules: [ims-registration-refreshed]
  outcomes: [established]
