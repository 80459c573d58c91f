apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: deadhead
spec:
  minAvailable: 1
  selector:
    matchLabels:
      app.kubernetes.io/name: deadhead
