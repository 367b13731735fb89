# yaml-language-server: $schema=../schema/configuration.schema.json
#
#   corestub serve --config examples/lab.yaml
#
# A network for base stations on other hosts. Put this host's address in place of 192.0.2.10.
# Test real phones only in a shielded box or by cable: a phone whose emergency call
# is refused will try a live network.
n2: 192.0.2.10
s1: 192.0.2.10
user-plane:
  address: 192.0.2.10

plmns:
  - {id: 001-01, tacs: [1, 7], equivalent: [001-02]}
  - {id: 001-02, equivalent: [001-01]}

subscribers:
  - imsi: "001010000000001"
    count: 10
    key: 465B5CE8B199B49FAA5F0A2EE238A6BC
    opc: E8ED289DEBA952E4283B54E88E6183CA

emergency:
  numbers:
    - {number: "4112", categories: [police, ambulance]}

faults:
  # The UDM's record of the emergency session is 5 s late, so the first transfer gets #54.
  - on: pdu-session-establishment
    match: {request-type: existing-emergency}
    do: wrong-smf
    record: late
    delay: 5s

  # The first P-CSCF is out of service for emergency registrations.
  - on: sip-register
    match: {pcscf: 1, emergency: true}
    do: reject
    cause: 503
