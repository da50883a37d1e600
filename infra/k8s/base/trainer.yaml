apiVersion: apps/v1
kind: Deployment
metadata:
  name: trainer
spec:
  # A new pod could wait for ever for the GPU that the old one holds.
  strategy:
    rollingUpdate: { maxSurge: 0, maxUnavailable: 1 }
  selector:
    matchLabels: { app.kubernetes.io/name: trainer }
  template:
    metadata:
      labels: { app.kubernetes.io/name: trainer }
    spec:
      containers:
        - name: faultline
          args: [serve, trainer]
          env:
            - { name: FAULTLINE_THREADS, value: '2' }
          resources:
            requests: { cpu: '2', memory: 2Gi }
            limits: { memory: 4Gi }
---
apiVersion: v1
kind: Service
metadata:
  name: trainer
spec:
  selector: { app.kubernetes.io/name: trainer }
  ports:
    - { name: grpc, port: 50051, targetPort: grpc }
