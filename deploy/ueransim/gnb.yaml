# The gNB of the Compose lab. UERANSIM resolves the names of the services.
mcc: '001'
mnc: '01'
tac: 1
nci: '0x000001010'
idLength: 32
linkIp: ueransim-gnb
ngapIp: ueransim-gnb
gtpIp: ueransim-gnb
amfConfigs:
  - {address: corestub, port: 38412}
slices:
  - {sst: 1}
ignoreStreamIds: false
