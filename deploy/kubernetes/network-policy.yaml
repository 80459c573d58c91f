apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: deadhead
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/name: deadhead
  # No egress rule, so nothing goes out: the service calls nothing.
  policyTypes: [Ingress, Egress]
  ingress:
    - from:
        - podSelector: {}
        # Label the namespaces of your ingress controller, Prometheus and callers.
        - namespaceSelector:
            matchLabels:
              deadhead-client: "true"
      ports:
        - protocol: TCP
          port: 8000
