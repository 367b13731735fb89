# yaml-language-server: $schema=../../schema/configuration.schema.json
#
#   corestub run --ue exec --config examples/drivers/at-modem.yaml
#
# Test real phones only in a shielded box or by cable: a phone whose emergency call
# is refused will try a live network.
#
# A modem with the AT commands of TS 27.007. This file was never tried on one. Add the addresses
# and the subscriber of your lab, as in examples/lab.yaml. Paths are from the top of the repository.
ue:
  exec:
    abilities: [e-utra, hang-up]
    # With the radio off and the USIM on, empty its list of forbidden PLMNs (file 6F7B).
    reset: [examples/drivers/at, /dev/ttyUSB2, AT+CFUN=4, 'AT+CRSM=214,28539,0,0,12,"FFFFFFFFFFFFFFFFFFFFFFFF"']
    power-on: [examples/drivers/at, /dev/ttyUSB2, AT+CFUN=1]
    power-off: [examples/drivers/at, /dev/ttyUSB2, AT+CFUN=0]
    dial: [examples/drivers/at, /dev/ttyUSB2, "ATD{number};"]
    hang-up: [examples/drivers/at, /dev/ttyUSB2, AT+CHUP]
