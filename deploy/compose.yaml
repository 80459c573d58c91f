# docker compose -f deploy/compose.yaml up --build
name: deadhead

x-confined: &confined
  restart: unless-stopped
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  stop_grace_period: 190s  # past the 180 s that a replica may take to finish what it has in hand

x-replica: &replica
  <<: *confined
  build:
    context: ..
  environment:
    # Each is passed on only if it is set.
    - DEADHEAD_API_KEYS
    - DEADHEAD_NAMED_KEYS
    - DEADHEAD_CALLER_HEADER
  cpus: 1
  mem_limit: 768m
  networks: [replicas]

services:
  replica-1: *replica
  replica-2: *replica

  nginx:
    <<: *confined
    image: nginxinc/nginx-unprivileged:1.28-alpine
    stop_signal: SIGQUIT  # nginx then finishes its requests too
    ports:
      - "${DEADHEAD_PUBLISH:-127.0.0.1:8080}:8080"
    volumes:
      - ./nginx.conf:/etc/nginx/nginx.conf:ro
      - /tmp
    # nginx looks the replicas' addresses up when it starts.
    depends_on:
      replica-1: {condition: service_healthy}
      replica-2: {condition: service_healthy}
    networks: [default, replicas]

networks:
  replicas:
    internal: true  # the service calls nothing
