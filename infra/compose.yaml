# The whole stack on one machine, with its ports on loopback only.
#   S3_SECRET_KEY=… docker compose -f infra/compose.yaml up --build
#   S3_SECRET_KEY=… docker compose -f infra/compose.yaml --profile gpu up --build --scale trainer=0
name: faultline

x-environment: &environment
  FAULTLINE_KAFKA_BROKERS: kafka:9092
  FAULTLINE_S3_ENDPOINT: http://minio:9000
  FAULTLINE_S3_ACCESS_KEY: faultline
  FAULTLINE_S3_SECRET_KEY: ${S3_SECRET_KEY:?choose a secret of at least 8 characters}
  FAULTLINE_INFERENCE_ADDRESS: inference:50051
  FAULTLINE_METRICS_PORT: '9464'
  FAULTLINE_THREADS: '2'
  # Without a value, it is passed on only if it is set.
  FAULTLINE_TOKEN:

x-service: &service # Only inference builds it: several builds of one tag would collide.
  image: faultline:cpu
  pull_policy: never
  environment: *environment
  depends_on: [kafka, minio]
  read_only: true
  volumes: [/tmp]
  init: true
  restart: unless-stopped
  stop_grace_period: 60s
  healthcheck:
    test: [CMD, node, -e, "fetch('http://127.0.0.1:9464/readyz').then((r) => process.exit(+!r.ok))"]
    interval: 10s
    start_period: 60s

services:
  inference:
    <<: *service
    build: { context: .., dockerfile: infra/Dockerfile, target: cpu }
    pull_policy: build
    command: [serve, inference]
    # Seven processes of about 150 MB for two threads, and room for large files.
    mem_limit: 3g
    ports: ['127.0.0.1:50051:50051']
  tokenizer:
    <<: *service
    command: [serve, tokenizer]
    mem_limit: 3g
    ports: ['127.0.0.1:50052:50051']
  trainer:
    <<: *service
    command: [serve, trainer]
    mem_limit: 4g
    ports: ['127.0.0.1:50053:50051']
  evaluator:
    <<: *service
    command: [serve, evaluator]
    mem_limit: 3g
    ports: ['127.0.0.1:50054:50051']
  trainer-gpu:
    <<: *service
    profiles: [gpu]
    image: faultline:cuda
    build: { context: .., dockerfile: infra/Dockerfile, target: cuda }
    pull_policy: build
    command: [serve, trainer]
    environment:
      <<: *environment
      FAULTLINE_DEVICE: gpu
    ports: ['127.0.0.1:50055:50051']
    deploy:
      resources:
        limits: { memory: 8g }
        reservations:
          devices: [{ driver: nvidia, count: 1, capabilities: [gpu] }]

  kafka:
    image: apache/kafka:3.9.1
    restart: unless-stopped
    environment:
      KAFKA_NODE_ID: '1'
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LISTENERS: PLAINTEXT://:9092,CONTROLLER://localhost:9093
      KAFKA_ADVERTISED_LISTENERS: PLAINTEXT://kafka:9092
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@localhost:9093
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: '1'
      KAFKA_GROUP_INITIAL_REBALANCE_DELAY_MS: '0'
      KAFKA_LOG_DIRS: /var/lib/kafka/data
    volumes: ['kafka:/var/lib/kafka/data']
  minio:
    image: ${MINIO_IMAGE}
    command: [server, /data]
    restart: unless-stopped
    environment:
      MINIO_ROOT_USER: faultline
      MINIO_ROOT_PASSWORD: ${S3_SECRET_KEY:?}
    volumes: ['minio:/data']

volumes:
  kafka:
  minio:
