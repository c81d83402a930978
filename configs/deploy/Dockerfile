# From the root of the checkout:
#   docker build -f configs/deploy/Dockerfile --build-arg VERSION=v1.0.0 -t pitstop:v1.0.0 .
FROM golang:1.26 AS build
WORKDIR /src
COPY go.mod go.sum ./
RUN go mod download
COPY . .
ARG VERSION
RUN CGO_ENABLED=0 go build -trimpath -o /pitstop \
    -ldflags "-s -w -X github.com/pitstop-reliability/pitstop/internal/cli.release=${VERSION}" ./cmd/pitstop

# Time zones are inside the program. This adds certificates, /tmp, and a user who owns the working folder.
FROM gcr.io/distroless/static-debian12:nonroot
COPY --from=build /pitstop /usr/local/bin/pitstop
WORKDIR /home/nonroot
ENTRYPOINT ["/usr/local/bin/pitstop"]
CMD ["schedule"]
