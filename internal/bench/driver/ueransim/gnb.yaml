{{- define "slices" }}[{{ range . }}{sst: {{ .SST }}{{ if .HasSD }}, sd: {{ .SD }}{{ end }}}, {{ end }}]{{ end -}}
mcc: '{{ (index .Cell.PLMNs 0).MCC }}'
mnc: '{{ (index .Cell.PLMNs 0).MNC }}'
tac: {{ printf "%d" .Cell.TAC }}
nci: '{{ printf "0x%08x0" .ID }}'
idLength: 32
linkIp: '{{ .Link }}'
gtpIp: '{{ .Link }}'
ngapIp: '{{ .N2.Addr }}'
amfConfigs: [{address: '{{ .N2.Addr }}', port: {{ .N2.Port }}}]
slices: {{ template "slices" .Slices }}
ignoreStreamIds: false
