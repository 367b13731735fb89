# The lab: docker compose up. docs/compose.md has the rest.
#
#   live page   http://127.0.0.1:8080/#token=corestub-lab
#   Grafana     http://127.0.0.1:3000
#   Prometheus  http://127.0.0.1:9090

x-confined: &confined
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  logging: {driver: json-file, options: {max-size: 10m, max-file: "3"}}

x-corestub: &corestub
  <<: *confined
  build:
    context: .
    dockerfile: deploy/Dockerfile
    target: corestub
    args:
      GO_IMAGE: ${LAB_GO_IMAGE:-golang:1.26.2-bookworm}
  read_only: true
  restart: unless-stopped
  # An agent needs a moment to stop its UE and write its report.
  stop_grace_period: 20s

x-environment: &environment
  CORESTUB_CONFIG: /etc/corestub/corestub.yaml
  CORESTUB_API_TOKEN: ${LAB_TOKEN:-corestub-lab}

x-after-core: &after-core
  corestub: {condition: service_healthy}

services:
  corestub:
    <<: *corestub
    command: [serve, --api-host, corestub]
    environment:
      <<: *environment
      # Not every address: a gNB that shares this network namespace needs port 2152 too.
      CORESTUB_USER_PLANE_ADDRESS: ${LAB_NET:-172.29.112}.5:2152
    volumes: ["./deploy/corestub:/etc/corestub:ro"]
    networks:
      default: {ipv4_address: "${LAB_NET:-172.29.112}.5"}
    ports: ["127.0.0.1:${LAB_PORT:-8080}:8080"]
    healthcheck: {test: [CMD, corestub, control, status], interval: 3s, timeout: 5s, retries: 10}

  # The built-in UE plays the catalogue for ever, beginning with short scenarios that end in different ways.
  ue:
    <<: *corestub
    command:
      - agent
      - --api=http://corestub:8080
      - --ue=${LAB_UE:-builtin:minimal}
      - --out=/reports/builtin
      - --repeat
      - call-registration-rejected
      - transfer-attach-rejected
      - transfer-not-forwarded
      - ims-call-home
      - transfer-normal-cause
      - "*"
    environment: *environment
    volumes: ["./deploy/corestub:/etc/corestub:ro", "reports:/reports"]
    depends_on: *after-core

  prometheus:
    <<: *confined
    image: ${LAB_PROMETHEUS_IMAGE:-prom/prometheus:v3.5.0}
    command: [--config.file=/etc/prometheus/prometheus.yml, --storage.tsdb.path=/prometheus, --storage.tsdb.retention.time=7d]
    read_only: true
    restart: unless-stopped
    volumes: ["./deploy/prometheus:/etc/prometheus:ro", "prometheus:/prometheus"]
    ports: ["127.0.0.1:${LAB_PROMETHEUS_PORT:-9090}:9090"]
    healthcheck: {test: [CMD, wget, -q, -O, /dev/null, "http://127.0.0.1:9090/-/ready"], interval: 5s, timeout: 5s, retries: 12}

  grafana:
    <<: *confined
    image: ${LAB_GRAFANA_IMAGE:-grafana/grafana:12.1.0}
    restart: unless-stopped
    environment:
      GF_AUTH_ANONYMOUS_ENABLED: "true"
      GF_AUTH_DISABLE_LOGIN_FORM: "true"
      GF_AUTH_BASIC_ENABLED: "false"
      GF_ANALYTICS_REPORTING_ENABLED: "false"
      GF_ANALYTICS_CHECK_FOR_UPDATES: "false"
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/grafana/dashboards/corestub.json
    volumes:
      - ./deploy/grafana/provisioning/datasources:/etc/grafana/provisioning/datasources:ro
      - ./deploy/grafana/provisioning/dashboards:/etc/grafana/provisioning/dashboards:ro
      - ./deploy/grafana/dashboards:/etc/grafana/dashboards:ro
    ports: ["127.0.0.1:${LAB_GRAFANA_PORT:-3000}:3000"]
    healthcheck: {test: [CMD, wget, -q, -O, /dev/null, "http://127.0.0.1:3000/api/health"], interval: 5s, timeout: 5s, retries: 24}
    depends_on:
      prometheus: {condition: service_healthy}

  # UERANSIM needs SCTP in the host's kernel. The image's own entry point rewrites arguments, so it is not used.
  ueransim-gnb:
    <<: *confined
    profiles: [ueransim]
    image: ${LAB_UERANSIM_IMAGE:-gradiant/ueransim:3.2.6}
    entrypoint: [nr-gnb, --config, /etc/corestub-ueransim/gnb.yaml]
    command: []
    init: true
    volumes: ["./deploy/ueransim:/etc/corestub-ueransim:ro"]
    depends_on: *after-core

  ueransim-ue:
    <<: *confined
    profiles: [ueransim]
    image: ${LAB_UERANSIM_IMAGE:-gradiant/ueransim:3.2.6}
    entrypoint: [nr-ue, --config, /etc/corestub-ueransim/ue.yaml]
    command: []
    init: true
    cap_add: [NET_ADMIN] # for the TUN device of each session
    devices: ["/dev/net/tun:/dev/net/tun"]
    volumes: ["./deploy/ueransim:/etc/corestub-ueransim:ro"]
    depends_on: [ueransim-gnb]

  # docker compose run --rm ueransim-run [SCENARIO...]
  ueransim-run:
    <<: *confined
    profiles: [ueransim-run]
    build:
      context: .
      dockerfile: deploy/Dockerfile
      target: ueransim
      args:
        GO_IMAGE: ${LAB_GO_IMAGE:-golang:1.26.2-bookworm}
        UERANSIM_BASE: ${LAB_UERANSIM_IMAGE:-gradiant/ueransim:3.2.6}
    entrypoint: [corestub, agent, --ue=ueransim, --out=/reports/ueransim]
    command: []
    init: true
    # The driver starts its gNB on loopback addresses, beside the core.
    network_mode: service:corestub
    environment: *environment
    volumes: ["./deploy/corestub:/etc/corestub:ro", "reports:/reports"]
    depends_on: *after-core

networks:
  default:
    ipam:
      config: [{subnet: "${LAB_NET:-172.29.112}.0/24", ip_range: "${LAB_NET:-172.29.112}.128/25"}]

volumes:
  reports:
  prometheus:
