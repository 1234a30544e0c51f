# From the project's root: docker build -f docker/Dockerfile -t dewline .
ARG BASE=docker.io/library/debian:12-slim

FROM ${BASE} AS build
WORKDIR /source
COPY . .
RUN ./dev package

FROM ${BASE}
COPY --from=build /source/build/dewline_*.deb /tmp/
# The user's number is fixed, so that a volume stays its own from one image to the next.
RUN useradd --uid 10001 --user-group --home-dir /var/lib/dewline --shell /usr/sbin/nologin dewline \
 && apt-get update -qq \
 && DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends /tmp/dewline_*.deb curl \
      fonts-noto-core fonts-wqy-microhei \
 && apt-get clean \
 && rm -rf /tmp/dewline_*.deb /var/lib/apt/lists/*
USER 10001:10001
WORKDIR /var/lib/dewline
ENV DEWLINE_DB=/var/lib/dewline/dewline.db DEWLINE_LISTEN=0.0.0.0:8080
VOLUME /var/lib/dewline
EXPOSE 8080
# A certificate names the public address, so it cannot be checked from within.
HEALTHCHECK --timeout=10s --start-period=1m \
  CMD curl -fsSk --noproxy '*' "http${DEWLINE_TLS_KEY:+s}://127.0.0.1:${DEWLINE_LISTEN##*:}/readyz"
ENTRYPOINT ["dewline"]
CMD ["serve"]
