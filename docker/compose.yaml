# In this folder: docker compose up -d
#
# For automatic HTTPS, point a name at this machine, open ports 80 and 443, and put these lines in a file .env here:
#   COMPOSE_PROFILES=https
#   DOMAIN=dewline.example.org
#   PLAIN_ADDRESS=127.0.0.1
name: dewline

services:
  dewline:
    build: {context: .., dockerfile: docker/Dockerfile}
    restart: unless-stopped
    stop_grace_period: 30s
    hostname: docker # names the server in its warnings
    environment:
      DEWLINE_TIME_ZONE: ${TIME_ZONE:-}
      DEWLINE_PUBLIC_URL: ${DOMAIN:+https://${DOMAIN}}
      DEWLINE_TRUSTED_PROXIES: 172.29.80.2
    ports: ["${PLAIN_ADDRESS:-0.0.0.0}:8080:8080"]
    volumes:
      - data:/var/lib/dewline
      # To keep the backups on another disk, name a folder there that user 10001 owns:
      # - /mnt/backup/dewline:/var/lib/dewline/dewline.db-backups
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    logging: {driver: local}

  caddy:
    profiles: [https]
    image: docker.io/library/caddy:2
    command: [caddy, reverse-proxy, --from, "${DOMAIN:-localhost}", --to, "dewline:8080"]
    restart: unless-stopped
    ports: ["80:80", "443:443"]
    volumes: ["certificates:/data"]
    networks:
      default: {ipv4_address: 172.29.80.2}
    logging: {driver: local}

# The proxy has a fixed address, so that its forwarding headers alone are believed.
networks:
  default:
    ipam:
      config: [{subnet: 172.29.80.0/24, ip_range: 172.29.80.128/25, gateway: 172.29.80.1}]

volumes:
  data:
  certificates:
