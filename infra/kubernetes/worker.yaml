# Workers get no database credentials and no volume. Keep --slots equal to the CPU request.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: rvesweep-worker
spec:
  replicas: 4
  selector:
    matchLabels: { app: rvesweep, role: worker }
  template:
    metadata:
      labels: { app: rvesweep, role: worker }
      annotations:
        prometheus.io/scrape: "true"
        prometheus.io/port: "9464"
    spec:
      terminationGracePeriodSeconds: 30
      automountServiceAccountToken: false
      securityContext: { runAsNonRoot: true, fsGroup: 1000 }
      containers:
        - name: worker
          image: rvesweep:0.1.0
          args: [worker, --slots=8, --metrics-port=9464, --metrics-host=0.0.0.0]
          envFrom:
            - configMapRef: { name: rvesweep }
            - secretRef: { name: rvesweep-servers, optional: true }
          resources:
            requests: { cpu: "8", memory: 16Gi }
            limits: { memory: 16Gi }
          livenessProbe:
            httpGet: { path: /healthz, port: 9464 }
            initialDelaySeconds: 15
            timeoutSeconds: 10
