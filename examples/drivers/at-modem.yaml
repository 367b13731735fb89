# yaml-language-server: $schema=../../schema/configuration.schema.json
#
#   corestub doctor --config examples/drivers/at-modem.yaml
#
# A modem with the AT commands of TS 27.007, and one cell that is always on. This file was never tried on one.
# "corestub init" writes such a file for your lab, with its addresses and its USIM.
ue:
  driver: at
  at: {port: /dev/ttyUSB2}

bench:
  # Make this true only while the device is in a shielded box or on a cable:
  # a device whose emergency call is refused will try a live network.
  shielded: false
  cells:
    - {name: lte, rat: e-utra, tac: 7}
