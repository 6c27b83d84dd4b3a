# A whole cluster on one Docker host:
#   POSTGRES_PASSWORD=... docker compose -f infra/compose.yaml up --build --scale worker=2
# Temporal and NATS are published on loopback only, where `rvesweep run FILE --cluster` finds them.
name: rvesweep

x-role: &role
  build: { context: .., dockerfile: infra/Dockerfile }
  restart: unless-stopped
  stop_grace_period: 30s

x-servers: &servers
  TEMPORAL_ADDRESS: temporal:7233
  NATS_URL: nats://nats:4222

services:
  temporal:
    image: temporalio/temporal:1.9.1
    command:
      - server
      - start-dev
      - --headless
      - --ip=0.0.0.0
      - --db-filename=/home/temporal/temporal.db
      - --sqlite-pragma=journal_mode=WAL
      - --sqlite-pragma=synchronous=NORMAL
    ports: ["127.0.0.1:7233:7233"]
    volumes: ["temporal:/home/temporal"]
    restart: unless-stopped

  nats:
    image: nats:2.15
    command: [-js, -sd, /data]
    ports: ["127.0.0.1:4222:4222"]
    volumes: ["nats:/data"]
    restart: unless-stopped

  postgres:
    image: postgres:15
    environment:
      POSTGRES_USER: rvesweep
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set a password of letters and digits}
    volumes: ["postgres:/var/lib/postgresql/data"]
    restart: unless-stopped

  # A role exits if a server is not up yet, and the restart policy starts it again.
  coordinator:
    <<: *role
    command: [coordinator, --metrics-port=9464, --metrics-host=0.0.0.0]
    environment:
      <<: *servers
      DATABASE_URL: postgresql://rvesweep:${POSTGRES_PASSWORD}@postgres:5432/rvesweep
    volumes: ["tables:/data"]
    depends_on: [temporal, nats, postgres]

  worker:
    <<: *role
    command: [worker, --metrics-port=9464, --metrics-host=0.0.0.0]
    environment: *servers
    depends_on: [temporal, nats]

volumes:
  temporal:
  nats:
  postgres:
  tables:
