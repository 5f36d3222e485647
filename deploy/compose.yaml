# One registry with Postgres and Redis. docs/operate/image.md says how to start it.
name: frontdesk

services:
  frontdesk:
    build:
      context: ..
      dockerfile: deploy/Dockerfile
      args:
        EMBEDDING_MODEL: ${EMBEDDING_MODEL:-}
    environment:
      FRONTDESK_ADMIN_TOKEN: ${FRONTDESK_ADMIN_TOKEN:?set it to the output of openssl rand -hex 32}
      FRONTDESK_PUBLIC_URL: ${FRONTDESK_PUBLIC_URL:-http://127.0.0.1:8080}
      FRONTDESK_HEALTH_PORT: '9090'
      FRONTDESK_WAIT_FOR_DATABASE: 'true'
      DATABASE_URL: postgres://frontdesk@postgres:5432/frontdesk
      # Apart from the URL, in which it would need escaping.
      PGPASSWORD: ${POSTGRES_PASSWORD:?set it to the output of openssl rand -hex 32}
      REDIS_URL: redis://redis:6379
    ports:
      - 127.0.0.1:8080:8080
    volumes:
      - frontdesk:/data
    tmpfs:
      - /tmp
    read_only: true
    cap_drop: [ALL]
    security_opt: ['no-new-privileges:true']
    healthcheck:
      test:
        - CMD
        - node
        - --eval
        - "fetch('http://127.0.0.1:' + process.env.FRONTDESK_HEALTH_PORT + '/readyz').then((reply) => process.exit(reply.ok ? 0 : 1))"
      interval: 10s
      timeout: 5s
      start_period: 60s
    # Requests get 10 seconds to finish, which is all that Docker waits by default.
    stop_grace_period: 30s
    restart: unless-stopped
    depends_on: [postgres, redis]

  postgres:
    image: postgres:18
    environment:
      POSTGRES_USER: frontdesk
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it to the output of openssl rand -hex 32}
    volumes:
      - postgres:/var/lib/postgresql
    restart: unless-stopped

  # It holds only counters and cached answers, so it keeps nothing on disk.
  redis:
    image: redis:8
    command: [redis-server, --save, '', --maxmemory, 256mb, --maxmemory-policy, allkeys-lru]
    restart: unless-stopped

volumes:
  frontdesk:
  postgres:
