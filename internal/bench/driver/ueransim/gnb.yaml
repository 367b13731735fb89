{{- define "slices" }}[{{ range . }}{sst: {{ .SST }}{{ if .HasSD }}, sd: {{ .SD }}{{ end }}}, {{ end }}]{{ end -}}
mcc: '{{ (index .Cell.PLMNs 0).MCC }}'
mnc: '{{ (index .Cell.PLMNs 0).MNC }}'
tac: {{ printf "%d" .Cell.TAC }}
nci: '0x000000010'
idLength: 32
linkIp: '{{ .Radio }}'
gtpIp: '{{ .Radio }}'
ngapIp: '{{ .N2.Addr }}'
amfConfigs: [{address: '{{ .N2.Addr }}', port: {{ .N2.Port }}}]
slices: {{ template "slices" .Slices }}
ignoreStreamIds: false
