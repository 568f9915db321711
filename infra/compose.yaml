# The bundled lines, the servers that they publish to, and a Grafana that shows them. See docs/deployment.md.
# Only Grafana and the web view ask for a login, so every port stays on loopback.
name: lineshaft

x-health: &health
  interval: 10s
  timeout: 5s
  retries: 6
  start_period: 30s

x-lineshaft: &lineshaft
  build:
    context: ..
    dockerfile: infra/Dockerfile
  init: true
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  # The twins print a line for every part.
  logging:
    driver: local

services:
  twins:
    <<: *lineshaft
    restart: unless-stopped
    depends_on:
      mosquitto:
        condition: service_healthy
      retention:
        condition: service_completed_successfully
    command:
      - live
      - cut-to-length
      - bottle-filling
      - web-sync
      - rotary-knife
      - label-feed
      - --journal=/data/journals
      - --keep=${JOURNAL_KEEP:-1GB}
      - --mqtt=mqtt://mosquitto:1883
      - --influx=http://influxdb:8086/lineshaft
      - --web=0.0.0.0:8080
    ports: ["127.0.0.1:${WEB_PORT:-8080}:8080"]
    environment:
      LINESHAFT_WEB_TOKEN: ${LINESHAFT_WEB_TOKEN:?set LINESHAFT_WEB_TOKEN in infra/.env}
    volumes:
      - journals:/data
    # A stop waits for InfluxDB to confirm the last ticks.
    stop_grace_period: 30s
    healthcheck:
      <<: *health
      test: [CMD, node, -e, "fetch('http://127.0.0.1:8080/healthz').then(({ ok }) => process.exit(ok ? 0 : 1))"]

  # Runs before the twins, which would otherwise make a database from which nothing expires.
  retention:
    <<: *lineshaft
    depends_on:
      influxdb:
        condition: service_healthy
    entrypoint: [node, /app/infra/influxdb/set-up.mjs]
    command: ["http://influxdb:8086/lineshaft", "${RAW_RETENTION:-2d}"]

  mosquitto:
    image: eclipse-mosquitto:2.0.22
    restart: unless-stopped
    ports: ["127.0.0.1:${MQTT_PORT:-1883}:1883"]
    volumes:
      - ./mosquitto/mosquitto.conf:/mosquitto/config/mosquitto.conf:ro
      - mosquitto:/mosquitto/data
    healthcheck:
      <<: *health
      test: [CMD, mosquitto_sub, -h, 127.0.0.1, -t, health, -E]

  influxdb:
    image: influxdb:1.11.8
    restart: unless-stopped
    ports: ["127.0.0.1:${INFLUX_PORT:-8086}:8086"]
    environment:
      INFLUXDB_REPORTING_DISABLED: "true"
      # A live twin writes several times a second, and each write would be a line of log.
      INFLUXDB_HTTP_LOG_ENABLED: "false"
      INFLUXDB_DATA_QUERY_LOG_ENABLED: "false"
    volumes:
      - influxdb:/var/lib/influxdb
    healthcheck:
      <<: *health
      test: [CMD, influx, -host, 127.0.0.1, -execute, SHOW DATABASES]

  nats:
    image: nats:2.10.29-alpine
    restart: unless-stopped
    command: [nats-server, --config, /etc/nats/nats.conf]
    ports: ["127.0.0.1:${NATS_PORT:-4222}:4222"]
    volumes:
      - ./nats/nats.conf:/etc/nats/nats.conf:ro
      - nats:/data
    healthcheck:
      <<: *health
      test: [CMD, wget, -q, -O, /dev/null, "http://127.0.0.1:8222/healthz"]

  grafana:
    image: grafana/grafana:12.3.0
    restart: unless-stopped
    depends_on:
      retention:
        condition: service_completed_successfully
    ports: ["127.0.0.1:${GRAFANA_PORT:-3000}:3000"]
    environment:
      GF_SECURITY_ADMIN_PASSWORD: ${GRAFANA_ADMIN_PASSWORD:?set GRAFANA_ADMIN_PASSWORD in infra/.env}
      GF_DASHBOARDS_MIN_REFRESH_INTERVAL: 1s
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/lineshaft/dashboards/plant.json
      GF_ANALYTICS_REPORTING_ENABLED: "false"
    volumes:
      - ./grafana/datasources:/etc/grafana/provisioning/datasources:ro
      - ./grafana/dashboards:/etc/grafana/provisioning/dashboards:ro
      - ./grafana/alerting:/etc/grafana/provisioning/alerting:ro
      - ../dashboards:/etc/lineshaft/dashboards:ro
      - grafana:/var/lib/grafana
    healthcheck:
      <<: *health
      test: [CMD, wget, -q, -O, /dev/null, "http://127.0.0.1:3000/api/health"]

volumes:
  journals:
  mosquitto:
  influxdb:
  nats:
  grafana:
