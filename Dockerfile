# BUILD_IMAGE needs cargo, a C linker and CA certificates. RUN_IMAGE needs a glibc at least as new
# as that one's, and nothing else: no command runs in it.
ARG BUILD_IMAGE=rust:1-slim-bookworm
ARG RUN_IMAGE=debian:bookworm-slim

FROM ${BUILD_IMAGE} AS build
WORKDIR /src
COPY . .
RUN cargo build --release --locked && mkdir /data

FROM ${RUN_IMAGE}
COPY --from=build /src/target/release/sokod /usr/local/bin/sokod
# For a NATS server at tls:// whose certificate is from a public authority.
COPY --from=build /etc/ssl/certs/ca-certificates.crt /etc/ssl/certs/ca-certificates.crt
COPY --from=build --chown=65532:65532 /data /data
USER 65532:65532
ENV SOKOD_LISTEN=0.0.0.0:8080 SOKOD_DATA_DIR=/data
VOLUME /data
EXPOSE 8080
HEALTHCHECK --interval=15s --timeout=5s --start-period=30s CMD ["/usr/local/bin/sokod", "health"]
ENTRYPOINT ["/usr/local/bin/sokod"]
CMD ["serve"]
