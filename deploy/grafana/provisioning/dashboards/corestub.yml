apiVersion: 1
providers:
  - name: corestub
    type: file
    options: {path: /etc/grafana/dashboards}
