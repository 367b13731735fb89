title: The network gives a 5G emergency call no voice bearer
covers: [K14]
tags: [5gs, in-call]
needs: [ims]
steps:
  - cells: [nr]
  - power-on
  - await: registered
  - voice-bearer: refuse
  - dial
  - await: emergency-session
  - wait: 20s
