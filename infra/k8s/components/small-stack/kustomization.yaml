# One Kafka broker and one MinIO, without replication: for trying Faultline out.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
resources:
  - kafka.yaml
  - minio.yaml
  - network-policy.yaml
configMapGenerator:
  - name: minio-image
    envs: [minio-image.env]
    options:
      annotations: { config.kubernetes.io/local-config: 'true' }
replacements:
  - source: { kind: ConfigMap, name: minio-image, fieldPath: data.MINIO_IMAGE }
    targets:
      - select: { kind: StatefulSet, name: minio }
        fieldPaths: ['spec.template.spec.containers.[name=minio].image']
