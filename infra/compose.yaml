# The servers that a twin publishes to, and a Grafana that shows it. See docs/grafana.md.
# Only Grafana asks for a login, so every port stays on loopback.
name: lineshaft

x-health: &health
  interval: 10s
  timeout: 5s
  retries: 6
  start_period: 30s

services:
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
      INFLUXDB_DB: lineshaft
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
      influxdb:
        condition: service_healthy
    ports: ["127.0.0.1:${GRAFANA_PORT:-3000}:3000"]
    environment:
      GF_SECURITY_ADMIN_PASSWORD: ${GRAFANA_ADMIN_PASSWORD:?set GRAFANA_ADMIN_PASSWORD in infra/.env}
      GF_DASHBOARDS_MIN_REFRESH_INTERVAL: 1s
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/lineshaft/dashboards/cut-to-length.json
      GF_ANALYTICS_REPORTING_ENABLED: "false"
    volumes:
      - ./grafana/datasources:/etc/grafana/provisioning/datasources:ro
      - ./grafana/dashboards:/etc/grafana/provisioning/dashboards:ro
      - ../dashboards:/etc/lineshaft/dashboards:ro
      - grafana:/var/lib/grafana
    healthcheck:
      <<: *health
      test: [CMD, wget, -q, -O, /dev/null, "http://127.0.0.1:3000/api/health"]

volumes:
  mosquitto:
  influxdb:
  nats:
  grafana:
