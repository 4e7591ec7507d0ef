FROM rust:1.95-bookworm AS build
WORKDIR /source
COPY . .
RUN ops/package

FROM debian:bookworm-slim
COPY --from=build /source/target/debian/*.deb /tmp/
RUN apt-get update && apt-get install -y --no-install-recommends /tmp/*.deb && rm -rf /tmp/*.deb /var/lib/apt/lists/*
USER placet
WORKDIR /var/lib/placet
VOLUME /var/lib/placet
ENV PLACET_DATA_DIR=/var/lib/placet PLACET_LISTEN=0.0.0.0:8080
EXPOSE 8080
ENTRYPOINT ["placet"]
CMD ["serve"]
