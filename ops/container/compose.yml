# Two web nodes and two workers behind Caddy, on PostgreSQL and Temporal.
# Set POSTGRES_PASSWORD (letters and digits), PLACET_MASTER_KEY and SMTP_URL, in the environment or in .env.
name: placet

x-placet: &placet
  build: ../..
  restart: unless-stopped
  deploy: { replicas: 2 }
  depends_on:
    postgres: { condition: service_healthy }
  environment:
    PLACET_PUBLIC_URL: ${PUBLIC_URL:-http://localhost:8080}
    PLACET_MASTER_KEY: ${PLACET_MASTER_KEY:?32 random characters or more}
    PLACET_DATABASE__URL: postgres://placet:${POSTGRES_PASSWORD:?}@postgres/placet
    PLACET_TEMPORAL__ADDRESS: temporal:7233
    PLACET_MAIL__SMTP_URL: ${SMTP_URL:?such as smtp://user:password@mail.example.org}
    PLACET_MAIL__FROM: ${MAIL_FROM:-Placet <placet@localhost>}
    PLACET_TRUSTED_PROXIES: '["172.29.0.0/24"]'
    PLACET_LOG_FORMAT: json

services:
  web:
    <<: *placet
    command: [serve, --only, web]
  worker:
    <<: *placet
    command: [serve, --only, worker]
  proxy:
    image: caddy:2
    restart: unless-stopped
    ports: ["127.0.0.1:8080:8080"]
    volumes: ["./Caddyfile:/etc/caddy/Caddyfile:ro"]
  postgres:
    image: postgres:15
    restart: unless-stopped
    command: [postgres, -c, max_connections=200]
    environment:
      POSTGRES_USER: placet
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?}
    volumes: ["postgres:/var/lib/postgresql/data"]
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, placet]
      interval: 2s
      retries: 30
  temporal:
    image: temporalio/auto-setup:1.28.1
    restart: unless-stopped
    depends_on:
      postgres: { condition: service_healthy }
    environment:
      DB: postgres12
      DB_PORT: "5432"
      POSTGRES_SEEDS: postgres
      POSTGRES_USER: placet
      POSTGRES_PWD: ${POSTGRES_PASSWORD:?}

networks:
  default:
    ipam: { config: [{ subnet: 172.29.0.0/24 }] }

volumes:
  postgres:
