apiVersion: apps/v1
kind: Deployment
metadata:
  name: evaluator
spec:
  selector:
    matchLabels: { app.kubernetes.io/name: evaluator }
  template:
    metadata:
      labels: { app.kubernetes.io/name: evaluator }
    spec:
      containers:
        - name: faultline
          args: [serve, evaluator]
          env:
            - { name: FAULTLINE_THREADS, value: '1' }
          resources:
            requests: { cpu: '500m', memory: 1Gi }
            limits: { memory: 2Gi }
---
apiVersion: v1
kind: Service
metadata:
  name: evaluator
spec:
  selector: { app.kubernetes.io/name: evaluator }
  ports:
    - { name: grpc, port: 50051, targetPort: grpc }
