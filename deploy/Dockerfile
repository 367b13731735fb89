# The default target is the static binary alone; "ueransim" adds it to UERANSIM's published image.
ARG GO_IMAGE=golang:1.26.2-bookworm
ARG UERANSIM_BASE=scratch

FROM ${GO_IMAGE} AS build
WORKDIR /src
COPY . .
RUN CGO_ENABLED=0 go build -trimpath -ldflags "-s -w" -o /out/usr/local/bin/corestub ./cmd/corestub \
 && go clean -cache -modcache \
 && mkdir /out/reports && chown 65532:65532 /out/reports

FROM scratch AS corestub
COPY --from=build /out/ /
USER 65532:65532
ENTRYPOINT ["corestub"]
CMD ["serve"]

FROM ${UERANSIM_BASE} AS ueransim
COPY --from=build /out/ /
USER 65532:65532
ENTRYPOINT ["corestub"]

FROM corestub
