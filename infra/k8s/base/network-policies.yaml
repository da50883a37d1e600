# Anything that is not listed here is refused.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: faultline
spec:
  podSelector:
    matchLabels: { app.kubernetes.io/part-of: faultline }
  policyTypes: [Ingress, Egress]
  ingress:
    - ports: [{ port: 50051 }]
      from:
        - podSelector:
            matchLabels: { app.kubernetes.io/part-of: faultline }
        - namespaceSelector: {}
          podSelector:
            matchLabels: { faultline-client: 'true' }
    - ports: [{ port: 9464 }]
      from:
        - namespaceSelector:
            matchLabels: { kubernetes.io/metadata.name: monitoring }
  egress:
    - ports: [{ port: 53, protocol: UDP }, { port: 53, protocol: TCP }]
    - ports: [{ port: 50051 }]
      to:
        - podSelector:
            matchLabels: { app.kubernetes.io/name: inference }
    # Kafka and S3, which may be outside the cluster. Narrow this to their addresses.
    # Managed Kafka uses 9094 and 9096, and 9194 and 9196 from outside its network. STS is on 443.
    - ports:
        - { port: 9092 }
        - { port: 9093 }
        - { port: 9094 }
        - { port: 9096 }
        - { port: 9194 }
        - { port: 9196 }
        - { port: 9000 }
        - { port: 443 }
