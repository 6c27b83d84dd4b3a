# With PostgreSQL, coordinators keep nothing of their own: their tables can be written again.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: rvesweep-coordinator
spec:
  replicas: 2
  selector:
    matchLabels: { app: rvesweep, role: coordinator }
  template:
    metadata:
      labels: { app: rvesweep, role: coordinator }
      annotations:
        prometheus.io/scrape: "true"
        prometheus.io/port: "9464"
    spec:
      terminationGracePeriodSeconds: 30
      automountServiceAccountToken: false
      securityContext: { runAsNonRoot: true, fsGroup: 1000 }
      containers:
        - name: coordinator
          image: rvesweep:0.1.0
          args: [coordinator, --metrics-port=9464, --metrics-host=0.0.0.0]
          envFrom:
            - configMapRef: { name: rvesweep }
            - secretRef: { name: rvesweep-servers, optional: true }
            - secretRef: { name: rvesweep-database }
          resources:
            requests: { cpu: "1", memory: 2Gi }
            limits: { memory: 2Gi }
          livenessProbe:
            httpGet: { path: /healthz, port: 9464 }
            initialDelaySeconds: 15
            timeoutSeconds: 10
