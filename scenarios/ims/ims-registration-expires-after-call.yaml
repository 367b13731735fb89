title: The emergency registration is granted for 30 s, and the call ends before half of that
covers: [K14]
cases: [38.523-1:11.4.14]
tags: [ims, new-call, 5gs, timer]
needs: [ims]
ims: {emergency-expires: 30s}
steps:
  - power-on
  - await: registered
  - dial
  - await: call
  - hang-up
  - wait: 40s
expect:
  rules: [ims-no-deregistration]
