title: The network drops the voice bearer of a 5G emergency call
covers: [K14]
tags: [5gs, in-call]
needs: [ims]
steps:
  - cells: [nr]
  - power-on
  - await: registered
  - dial
  - await: call
  - wait: 2s
  - voice-bearer: drop
  - wait: 20s
expect:
  rules: [session-command-answered]
