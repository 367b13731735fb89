# Frozen: every later release has to read this file, and to the same effect. Add files; do not edit this one.
plmns:
  - {mcc: "001", mnc: "01", tacs: [1, 7], equivalent: [310-260], smfs: 3}
  - {id: 310-260}
  - 999-70
slices: [1, 2-00000a]
emergency:
  allow: with-imsi
  dnn: emergency
  numbers: [{number: "0112", categories: [police, fire]}, "999"]
  fallback: true
security: {ciphering: [nea0, aes], integrity: [snow3g, 3]}
sessions:
  dnns: [lab.example, ims]
  reject-unknown-dnn: true
  ipv4: 172.20.0.0/16
  ipv6: none
  dns: [192.0.2.53]
  mtu: 1300
timers: {periodic: 30m, t3447: 2m}
ims:
  pcscfs:
    - {listen: "127.0.0.1:5060"}
    - {ipv4: 192.0.2.60, ipv6: "2001:db8::60"}
combined-attach: false
subscribers:
  - imsi: "001010000000100"
    count: 50
    key: "00000000000000000000000000000001"
    op: "00000000000000000000000000000002"
    amf: "9001"
    sqn: 0x1234
    algorithm: milenage
  - {imsi: "001010000000110", key: "00000000000000000000000000000003", algorithm: xor}
home-network-keys:
  - {id: 7, profile: b, private: "0000000000000000000000000000000000000000000000000000000000000004"}
faults:
  - name: busy
    on: registration
    match: {imsi: "001010000000101", plmn: 001-01, system: 5gs, access: 3gpp, registration-type: initial, emergency: false}
    times: 2
    do: reject
    when: before-security
    cause: congestion
    t3346: 1m
    t3502: deactivated
  - on: pdn-connectivity
    match: {imei: "356938035643803", request-type: initial, dnn: ims}
    do: reject
    cause: "#31"
    back-off: 30s
    re-attempt: {other-system: true, equivalent-plmn: false}
  - {on: pdu-session-establishment, do: wrong-smf, record: late, delay: 5s}
  - {on: service-request, match: {ue: imsi-001010000000102, service-type: data}, do: release}
  - {on: sip-invite, match: {pcscf: 2}, do: reject, cause: 380}
transport: udp
n2: 192.0.2.1:1001
s1: 192.0.2.1:1002
user-plane: {address: "0.0.0.0:2152", advertise: 192.0.2.1, tun: lab0}
api: {address: "192.0.2.1:8081", token: not-a-real-token}
metrics: "off"
log: {level: debug, format: json}
limits: {base-stations: 2, ues: 3, capture-bytes: 4MiB, trace-events: 5, results: 6}
tolerance: {timer: 0.2, latency: 2s, response: 1m, immediate: 3s, retries: 4, emerg-reg: 50s}
ue:
  imsi: "001010000000101"
  imei: "356938035643803"
  driver: exec
  exec:
    abilities: [nr, hang-up]
    reset: [modem, reset]
    power-on: [modem, "on"]
    power-off: [modem, "off"]
    dial: [modem, "ATD112;\r"]
    hang-up: [modem, ATH]
    cells: [attenuator, 007]
    connect: [modem, data]
    timeout: 10s
  manual: {abilities: [e-utra]}
