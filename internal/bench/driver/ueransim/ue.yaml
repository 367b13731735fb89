{{- /* It has no sessions of its own: UERANSIM would ask again at once after every reject. */ -}}
supi: 'imsi-{{ .Subscriber.IMSI }}'
mcc: '{{ .Home.MCC }}'
mnc: '{{ .Home.MNC }}'
key: '{{ .Subscriber.Key.Hex }}'
{{- if .Subscriber.OPc }}
op: '{{ .Subscriber.OPc.Hex }}'
opType: OPC
{{- else }}
op: '{{ .Subscriber.OP.Hex }}'
opType: OP
{{- end }}
amf: '{{ if .Subscriber.AMF }}{{ printf "%x" .Subscriber.AMF }}{{ else }}8000{{ end }}'
imei: '{{ .IMEI }}'
imeiSv: '{{ .IMEISV }}'
protectionScheme: 0
routingIndicator: '0000'
gnbSearchList: [{{ range .Radios }}'{{ . }}', {{ end }}]
configured-nssai: {{ template "slices" .Slices }}
default-nssai: {{ template "slices" .Slices }}
tunNetmask: 255.255.255.0
uacAic: {mps: false, mcs: false}
uacAcc: {normalClass: 0, class11: false, class12: false, class13: false, class14: false, class15: false}
integrity: {IA1: true, IA2: true, IA3: true}
ciphering: {EA1: true, EA2: true, EA3: true}
integrityMaxRate: {uplink: full, downlink: full}
