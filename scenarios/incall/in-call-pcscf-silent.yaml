title: The P-CSCF stops answering during a 5G emergency call, and the registration runs out
covers: [K14]
tags: [ims, 5gs, in-call]
ims: {emergency-expires: 30s}
steps:
  - cells: [nr]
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
