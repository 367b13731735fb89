# The UE of the Compose lab: one of corestub's default subscribers, whose keys are public, and not the one that scenarios use.
supi: imsi-001010000000100
mcc: '001'
mnc: '01'
key: 465b5ce8b199b49faa5f0a2ee238a6bc
op: e8ed289deba952e4283b54e88e6183ca
opType: OPC
amf: '8000'
imei: '001010000001000'
imeiSv: '0010100000010000'
protectionScheme: 0
routingIndicator: '0000'

gnbSearchList: [ueransim-gnb]
configured-nssai: [{sst: 1}]
default-nssai: [{sst: 1}]
sessions:
  - {type: IPv4, apn: internet, slice: {sst: 1}}
tunNetmask: 255.255.255.255

uacAic: {mps: false, mcs: false}
uacAcc: {normalClass: 0, class11: false, class12: false, class13: false, class14: false, class15: false}
integrity: {IA1: true, IA2: true, IA3: true}
ciphering: {EA1: true, EA2: true, EA3: true}
integrityMaxRate: {uplink: full, downlink: full}
