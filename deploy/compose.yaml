# Kafka, Flink with the job, PostgreSQL and the riffle command on one machine. See docs/operations.md.
x-flink: &flink
  build: {context: .., dockerfile: deploy/Dockerfile, target: job}
  restart: on-failure
  environment:
    RIFFLE_STORE: &store jdbc:postgresql://postgres:5432/riffle?user=riffle&password=${RIFFLE_DB_PASSWORD:?Choose a password of letters and digits}
    FLINK_PROPERTIES: |
      jobmanager.rpc.address: jobmanager
      taskmanager.numberOfTaskSlots: 2
      parallelism.default: 2
      execution.checkpointing.dir: file:///opt/flink/state/checkpoints
      execution.checkpointing.savepoint-dir: file:///opt/flink/state/savepoints
      web.submit.enable: false
  volumes:
    - flink-state:/opt/flink/state
    - ./orders.yaml:/etc/riffle/orders.yaml:ro

services:
  kafka:
    image: apache/kafka:4.2.0
    environment:
      KAFKA_NODE_ID: 1
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LISTENERS: STACK://:19092,HOST://:9092,CONTROLLER://:9093
      KAFKA_ADVERTISED_LISTENERS: STACK://kafka:19092,HOST://127.0.0.1:9092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: STACK:PLAINTEXT,HOST:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_INTER_BROKER_LISTENER_NAME: STACK
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@kafka:9093
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: 1
      KAFKA_LOG_DIRS: /var/lib/kafka/data
    ports: ["127.0.0.1:9092:9092"]
    volumes: ["kafka:/var/lib/kafka/data"]
    healthcheck:
      # Passes once the topic exists, which the job needs at its start.
      test: [CMD, /opt/kafka/bin/kafka-topics.sh, --bootstrap-server, "kafka:19092",
             --create, --if-not-exists, --topic, orders, --partitions, "4"]
      interval: 15s
      timeout: 30s
      retries: 10

  postgres:
    image: postgres:17-alpine
    environment:
      POSTGRES_DB: riffle
      POSTGRES_USER: riffle
      POSTGRES_PASSWORD: ${RIFFLE_DB_PASSWORD:?Choose a password of letters and digits}
    ports: ["127.0.0.1:5432:5432"]
    volumes: ["postgres:/var/lib/postgresql/data"]
    healthcheck:
      # Over TCP, since the image first runs a server for its own set-up on the socket.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, riffle]
      interval: 5s
      retries: 20

  jobmanager:
    <<: *flink
    command: [standalone-job, --job-classname, dev.riffle.jobs.IngestMain, /etc/riffle/orders.yaml]
    ports: ["127.0.0.1:8081:8081"]
    depends_on:
      kafka: {condition: service_healthy}
      postgres: {condition: service_healthy}

  taskmanager:
    <<: *flink
    command: [taskmanager]
    depends_on:
      jobmanager: {condition: service_started}

  console:
    build: {context: .., dockerfile: deploy/Dockerfile, target: console}
    # A published port reaches a container on its own address, not on its loopback, so it needs the token.
    command: [riffle, serve, --host, 0.0.0.0, --port, "8080"]
    restart: on-failure
    init: true
    environment:
      RIFFLE_STORE: *store
      RIFFLE_TOKEN: ${RIFFLE_TOKEN:?Choose a token of 16 or more characters for the console}
    ports: ["127.0.0.1:8080:8080"]
    depends_on:
      postgres: {condition: service_healthy}

volumes:
  kafka:
  postgres:
  flink-state:
