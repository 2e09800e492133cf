# SIANN_WRITE_TOKEN=… docker compose -f deploy/compose.yaml up --build --scale wldb=2
# It serves gRPC on localhost:50051, HTTP and the studio on localhost:8080, and Kafka on localhost:9092.
name: siann

x-settings: &settings
  SIANN_HOST: 0.0.0.0
  SIANN_METRICS_PORT: "9090"
  SIANN_KAFKA: kafka:19092
  SIANN_SNAPSHOT_STORE: /var/lib/siann/snapshots

x-service: &service
  image: siann:0.1.0
  pull_policy: never
  environment: *settings
  restart: unless-stopped
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  tmpfs: [/tmp]
  volumes: ["snapshots:/var/lib/siann/snapshots"]
  stop_grace_period: 40s
  depends_on:
    kafka: {condition: service_healthy}
  healthcheck:
    test: [CMD, python, -c, "import urllib.request; urllib.request.urlopen('http://127.0.0.1:9090/readyz')"]
    interval: 10s
    start_period: 60s

services:
  gateway:
    <<: *service
    build: {context: .., dockerfile: deploy/Dockerfile}
    command: [serve, gateway, --http-port, "8080", --studio-data, /data]
    ports: ["127.0.0.1:50051:50051", "127.0.0.1:8080:8080"]
    volumes: ["snapshots:/var/lib/siann/snapshots", "studio:/data"]
    environment:
      <<: *settings
      SIANN_TOKEN: ${SIANN_TOKEN:-}
      SIANN_WRITE_TOKEN: ${SIANN_WRITE_TOKEN:-}
      SIANN_SEGMENTER_ADDRESS: segmenter:50061
      SIANN_WU_ADDRESS: wu:50062
      SIANN_WLDB_ADDRESS: wldb:50063
      SIANN_COLLOCATION_ADDRESS: collocation:50064
      SIANN_ARBITER_ADDRESS: arbiter:50065
      SIANN_PROSODY_ADDRESS: prosody:50066
      SIANN_SYNTHESIZER_ADDRESS: synthesizer:50067
  segmenter: {<<: *service, command: [serve, segmenter]}
  wu: {<<: *service, command: [serve, wu]}
  wldb: {<<: *service, command: [serve, wldb]}
  collocation: {<<: *service, command: [serve, collocation]}
  arbiter: {<<: *service, command: [serve, arbiter]}
  prosody: {<<: *service, command: [serve, prosody]}
  synthesizer: {<<: *service, command: [serve, synthesizer]}
  learner: {<<: *service, command: [serve, learner]}

  kafka:
    image: apache/kafka:4.1.0
    restart: unless-stopped
    ports: ["127.0.0.1:9092:9092"]
    volumes: ["kafka:/var/lib/kafka/data"]
    environment:
      KAFKA_NODE_ID: "1"
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LISTENERS: INSIDE://:19092,OUTSIDE://:9092,CONTROLLER://:9093
      KAFKA_ADVERTISED_LISTENERS: INSIDE://kafka:19092,OUTSIDE://localhost:9092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: INSIDE:PLAINTEXT,OUTSIDE:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_INTER_BROKER_LISTENER_NAME: INSIDE
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@kafka:9093
      KAFKA_LOG_DIRS: /var/lib/kafka/data
      KAFKA_AUTO_CREATE_TOPICS_ENABLE: "false"
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: "1"
      KAFKA_GROUP_INITIAL_REBALANCE_DELAY_MS: "0"
    healthcheck:
      test: [CMD, /opt/kafka/bin/kafka-topics.sh, --bootstrap-server, "kafka:19092", --list]
      interval: 15s
      timeout: 15s
      start_period: 60s

volumes:
  kafka:
  snapshots:
  studio:
