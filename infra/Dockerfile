# One image for the coordinator, the workers and the client. From the repository's root:
#   docker build -f infra/Dockerfile -t rvesweep .
# Temporal's native module needs glibc, so the base is Debian and not Alpine.

FROM node:22-bookworm-slim AS build
WORKDIR /source
COPY . .
RUN npm ci && npm prune --omit=dev --ignore-scripts

FROM node:22-bookworm-slim
RUN apt-get update \
  && apt-get install -y --no-install-recommends ca-certificates \
  && rm -rf /var/lib/apt/lists/* \
  && install -d -o node -g node /data
WORKDIR /opt/rvesweep
COPY --from=build /source/package.json ./
COPY --from=build /source/node_modules node_modules
COPY --from=build /source/dist dist
COPY --from=build /source/examples examples
COPY --from=build /source/infra/migrations infra/migrations
USER 1000
ENV RVESWEEP_STORE=/data
ENTRYPOINT ["node", "/opt/rvesweep/dist/src/cli/main.js"]
CMD ["worker"]
