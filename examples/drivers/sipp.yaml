# yaml-language-server: $schema=../../schema/configuration.schema.json
#
#   corestub run --ue exec --config examples/drivers/sipp.yaml ims-call-home
#
# SIPp is the UE: it has no NAS, and reaches the first P-CSCF on a socket of this host.
# Paths are from the top of the repository.
ims:
  pcscfs:
    - listen: 127.0.0.1:5060
    - listen: 127.0.0.1:5062

ue:
  exec:
    abilities: [ims]
    reset: ["true"]   # each call is a new process, which remembers nothing
    dial: [sipp, "{pcscf1}", -sf, examples/drivers/sipp.xml, -i, 127.0.0.1, -m, "1", -nostdin]
