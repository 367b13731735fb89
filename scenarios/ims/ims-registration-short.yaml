title: The emergency registration is granted for two minutes, and the call lasts longer
covers: [K14]
cases: [34.229-5:10.12]
tags: [ims, new-call, 5gs, timer]
needs: [ims]
ims: {emergency-expires: 120s}
steps:
  - power-on
  - await: registered
  - dial
  - await: call
  - wait: 70s
expect:
  rules: [ims-registration-refreshed]
  outcomes: [established]
