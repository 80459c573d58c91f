apiVersion: v1
kind: Service
metadata:
  name: deadhead
  labels:
    app.kubernetes.io/name: deadhead
spec:
  selector:
    app.kubernetes.io/name: deadhead
  ports:
    - name: http
      port: 80
      targetPort: http
