title: New keys, other algorithms and a new identity during a call in EPS
covers: [K1]
tags: [eps, in-call]
steps:
  - cells: [lte]
  - power-on
  - await: registered
  - dial
  - await: call
  - authenticate
  - security-mode: other-algorithms
  - reallocate-identity
