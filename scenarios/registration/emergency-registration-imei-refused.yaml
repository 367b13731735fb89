title: 'The network serves no UE without a USIM, and says #5'
covers: [R1]
tags: [5gs, new-call]
usim: none
emergency: {allow: with-imsi}
steps:
  - power-on
  - wait: 5s
  - dial
  - wait: 15s
expect:
  rules: [emergency-request-form]
  outcomes: [not-established]
