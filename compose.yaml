# A cluster on one host: `docker compose up --build --scale worker=4`. See docs/cluster.md.
name: sokod

x-sokod: &sokod
  build: .
  restart: unless-stopped
  depends_on: [nats]
  environment:
    SOKOD_NATS: nats://nats:4222
    # The size of one worker. The replica takes a job's default limits and ceilings from these too.
    SOKOD_WORKERS: "1"
    SOKOD_MEMORY_MB: "1024"
    SOKOD_API_KEYS: ${SOKOD_API_KEYS:-}
    SOKOD_NAMED_API_KEYS: ${SOKOD_NAMED_API_KEYS:-}

services:
  # It has no credentials, so its port stays inside the Compose network.
  nats:
    image: nats:2.15.1
    command: [--jetstream, --store_dir, /data]
    restart: unless-stopped
    volumes: [nats:/data]

  replica:
    <<: *sokod
    command: [serve]
    ports: ["127.0.0.1:8080:8080"]

  worker:
    <<: *sokod
    command: [worker]
    deploy:
      replicas: 2
      resources:
        limits: { cpus: "1", memory: 1280M }

volumes:
  nats:
