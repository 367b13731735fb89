title: New keys, other algorithms and a new identity during a call
covers: [K1]
tags: [5gs, in-call]
steps:
  - power-on
  - await: registered
  - dial
  - await: call
  - authenticate
  - security-mode: other-algorithms
  - reallocate-identity
