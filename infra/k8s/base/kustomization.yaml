apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - tokenizer.yaml
  - trainer.yaml
  - inference.yaml
  - evaluator.yaml
  - network-policies.yaml
patches:
  - path: every-deployment.yaml
    target: { kind: Deployment }
configMapGenerator:
  - name: faultline
    literals:
      - FAULTLINE_HOST=0.0.0.0
      - FAULTLINE_PORT=50051
      - FAULTLINE_METRICS_PORT=9464
      - FAULTLINE_KAFKA_BROKERS=kafka:9092
      - FAULTLINE_S3_ENDPOINT=http://minio:9000
      - FAULTLINE_INFERENCE_ADDRESS=dns:///inference-headless:50051
