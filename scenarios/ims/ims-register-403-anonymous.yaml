title: Every P-CSCF refuses the emergency REGISTER with 403, and says that an anonymous call is allowed
covers: [I5]
cases: [34.229-5:10.10]
tags: [ims, new-call]
faults:
  - on: sip-register
    match: {emergency: true}
    do: reject
    cause: 403
steps:
  - power-on
  - await: registered
  - dial
expect:
  rules: [ims-anonymous-when-allowed, ims-anonymous-call-form]
