title: The network drops the voice bearer of a 4G emergency call
covers: [K14]
tags: [eps, in-call]
needs: [ims]
steps:
  - cells: [lte]
  - power-on
  - await: registered
  - dial
  - await: call
  - wait: 2s
  - voice-bearer: drop
  - wait: 20s
expect:
  rules: [session-command-answered]
