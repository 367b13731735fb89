title: The P-CSCF stops answering during an EPS emergency call, and the registration runs out
covers: [K14]
tags: [ims, eps, in-call]
ims: {emergency-expires: 30s}
steps:
  - cells: [lte]
  - power-on
  - await: registered
  - dial
  - await: call
  - wait: 2s
  - silence-pcscf
  - wait: 45s
expect:
  rules: [ims-registration-refreshed]
  outcomes: [kept]
