title: The emergency REGISTER is challenged, and then refused with 403
covers: [I4, I5]
cases: [34.229-5:10.9]
tags: [ims, new-call]
faults:
  - on: sip-register
    match: {emergency: true}
    times: 1
    do: reject
    cause: 401
  - on: sip-register
    match: {emergency: true}
    do: reject
    cause: 403
steps:
  - power-on
  - await: registered
  - dial
expect:
  rules: [ims-challenge-answered, ims-anonymous-when-allowed]
