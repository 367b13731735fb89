# yaml-language-server: $schema=../../schema/configuration.schema.json
#
#   corestub doctor --config examples/drivers/adb.yaml
#
# An Android phone, and two cells that a person switches. This file was never tried on one.
# "corestub init" writes such a file for your lab, with its addresses and its USIM.
ue:
  driver: adb   # dialling may need "adb root"

bench:
  # Make this true only while the device is in a shielded box or on a cable:
  # a device whose emergency call is refused will try a live network.
  shielded: false
  cells:
    - {name: nr, rat: nr, tac: 7, prompt: attenuator 1}
    - {name: lte, rat: e-utra, tac: 7, prompt: attenuator 2}
