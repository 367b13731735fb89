title: REGISTRATION COMPLETE is lost as the tracking area changes
covers: [R12]
tags: [5gs, control]
cells:
  - {name: nr, rat: nr, plmns: [001-01]}
  - {name: next, rat: nr, plmns: [001-01], tac: 2}
steps:
  - cells: [nr]
  - lose: registration-complete
  - power-on
  - wait: 500ms
  - cells: [next]
expect:
  rules: [new-area-restarts]
