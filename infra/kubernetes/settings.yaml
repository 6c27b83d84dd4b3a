# Where your Temporal and NATS services are. Credentials go in two secrets, as docs/cluster.md shows.
apiVersion: v1
kind: ConfigMap
metadata:
  name: rvesweep
data:
  TEMPORAL_ADDRESS: temporal-frontend:7233
  TEMPORAL_NAMESPACE: default
  NATS_URL: nats://nats:4222
