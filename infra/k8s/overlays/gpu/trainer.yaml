apiVersion: apps/v1
kind: Deployment
metadata:
  name: trainer
spec:
  template:
    spec:
      tolerations:
        - { key: nvidia.com/gpu, operator: Exists, effect: NoSchedule }
      containers:
        - name: faultline
          image: faultline:cuda
          env:
            # Fail, rather than train on the CPU beside an idle GPU.
            - { name: FAULTLINE_DEVICE, value: gpu }
          resources:
            requests: { memory: 6Gi }
            limits: { memory: 8Gi, nvidia.com/gpu: '1' }
