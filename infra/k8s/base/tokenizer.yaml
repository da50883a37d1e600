apiVersion: apps/v1
kind: Deployment
metadata:
  name: tokenizer
spec:
  selector:
    matchLabels: { app.kubernetes.io/name: tokenizer }
  template:
    metadata:
      labels: { app.kubernetes.io/name: tokenizer }
    spec:
      containers:
        - name: faultline
          args: [serve, tokenizer]
          env:
            - { name: FAULTLINE_THREADS, value: '2' }
          resources:
            requests: { cpu: '2', memory: 1Gi }
            limits: { memory: 3Gi }
---
apiVersion: v1
kind: Service
metadata:
  name: tokenizer
spec:
  selector: { app.kubernetes.io/name: tokenizer }
  ports:
    - { name: grpc, port: 50051, targetPort: grpc }
