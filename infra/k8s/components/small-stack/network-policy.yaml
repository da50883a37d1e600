apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: small-stack
spec:
  podSelector:
    matchExpressions:
      - { key: app.kubernetes.io/name, operator: In, values: [kafka, minio] }
  policyTypes: [Ingress]
  ingress:
    - ports: [{ port: 9092 }, { port: 9000 }]
      from:
        - podSelector:
            matchLabels: { app.kubernetes.io/part-of: faultline }
