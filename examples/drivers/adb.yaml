# yaml-language-server: $schema=../../schema/configuration.schema.json
#
#   corestub run --ue exec --config examples/drivers/adb.yaml
#
# Test real phones only in a shielded box or by cable: a phone whose emergency call
# is refused will try a live network.
#
# An Android phone. This file was never tried on one. Add the addresses and the subscriber
# of your lab, as in examples/lab.yaml.
ue:
  exec:
    abilities: [nr, hang-up]   # e-utra for an LTE cell; add ims if the phone calls over IMS
    # Flight mode stands in for the power switch. It leaves the forbidden PLMNs on the USIM,
    # so there is no reset command, and every result says so.
    power-on: [adb, shell, cmd, connectivity, airplane-mode, disable]
    power-off: [adb, shell, cmd, connectivity, airplane-mode, enable]
    # Only a privileged caller may dial an emergency number: run "adb root" first.
    dial: [adb, shell, am, start, -a, android.intent.action.CALL_EMERGENCY, -d, "tel:{number}"]
    hang-up: [adb, shell, input, keyevent, KEYCODE_ENDCALL]
