title: 'The network serves no UE without a USIM, and says #5'
covers: [E1]
tags: [eps, new-call]
usim: none
emergency: {allow: with-imsi}
steps:
  - cells: [lte]
  - power-on
  - wait: 5s
  - dial
  - wait: 15s
expect:
  rules: [emergency-request-form]
  outcomes: [not-established]
