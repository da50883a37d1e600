apiVersion: apps/v1
kind: Deployment
metadata:
  name: inference
spec:
  selector:
    matchLabels: { app.kubernetes.io/name: inference }
  template:
    metadata:
      labels: { app.kubernetes.io/name: inference }
    spec:
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: { app.kubernetes.io/name: inference }
      containers:
        - name: faultline
          args: [serve, inference]
          env:
            - { name: FAULTLINE_THREADS, value: '2' }
          # Three processes a thread and a spare, of about 150 MB each. The limit leaves room for large files.
          resources:
            requests: { cpu: '2', memory: 1536Mi }
            limits: { memory: 3Gi }
---
apiVersion: v1
kind: Service
metadata:
  name: inference
spec:
  selector: { app.kubernetes.io/name: inference }
  ports:
    - { name: grpc, port: 50051, targetPort: grpc }
---
# The Service above pins a connection, and so every call of a gRPC client, to one pod. This name resolves to all
# ready pods: use dns:///inference-headless:50051 with the round_robin policy. Servers retire each connection
# after two minutes, which makes clients resolve again and find new replicas.
apiVersion: v1
kind: Service
metadata:
  name: inference-headless
spec:
  clusterIP: None
  selector: { app.kubernetes.io/name: inference }
  ports:
    - { name: grpc, port: 50051, targetPort: grpc }
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: inference
spec:
  scaleTargetRef: { apiVersion: apps/v1, kind: Deployment, name: inference }
  minReplicas: 2
  maxReplicas: 10
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: { type: Utilization, averageUtilization: 70 }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: inference
spec:
  maxUnavailable: 1
  selector:
    matchLabels: { app.kubernetes.io/name: inference }
