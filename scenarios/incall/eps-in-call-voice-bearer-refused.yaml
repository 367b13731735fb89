title: The network gives a 4G emergency call no voice bearer
covers: [K14]
tags: [eps, in-call]
needs: [ims]
steps:
  - cells: [lte]
  - power-on
  - await: registered
  - voice-bearer: refuse
  - dial
  - await: emergency-session
  - wait: 20s
