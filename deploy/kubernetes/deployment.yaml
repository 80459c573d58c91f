apiVersion: apps/v1
kind: Deployment
metadata:
  name: deadhead
  labels:
    app.kubernetes.io/name: deadhead
spec:
  # No replica count: the autoscaler owns it.
  selector:
    matchLabels:
      app.kubernetes.io/name: deadhead
  strategy:
    rollingUpdate:
      maxUnavailable: 0
      maxSurge: 1
  template:
    metadata:
      labels:
        app.kubernetes.io/name: deadhead
      annotations:
        prometheus.io/scrape: "true"
        prometheus.io/port: "8000"
    spec:
      # Otherwise the Service named deadhead would set DEADHEAD_PORT to tcp://...
      enableServiceLinks: false
      automountServiceAccountToken: false
      terminationGracePeriodSeconds: 200  # the pause, and 180 s to finish what is in hand
      securityContext:
        # No user id is fixed here, so that a platform such as OpenShift can assign its own.
        runAsNonRoot: true
        seccompProfile:
          type: RuntimeDefault
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/name: deadhead
      containers:
        - name: deadhead
          image: deadhead
          ports:
            - name: http
              containerPort: 8000
          resources:
            requests:
              cpu: 250m
              memory: 640Mi  # near the peak, so that a large batch does not get the pod evicted
            limits:
              cpu: "1"  # one worker; allow 500 MB more for each further CPU
              memory: 768Mi
              ephemeral-storage: 2Gi
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          startupProbe:
            httpGet: {path: /healthz, port: http}
            periodSeconds: 2
            failureThreshold: 30
          readinessProbe:
            httpGet: {path: /healthz, port: http}
            periodSeconds: 5
            timeoutSeconds: 5
          livenessProbe:
            httpGet: {path: /healthz, port: http}
            periodSeconds: 15
            timeoutSeconds: 10
          lifecycle:
            # Requests still arrive for a moment after a pod is told to stop.
            preStop:
              exec:
                command: [sleep, "10"]
          volumeMounts:
            - name: tmp
              mountPath: /tmp
      volumes:
        # On disk: a large batch's answer is spooled here, and in memory it would count against the limit.
        - name: tmp
          emptyDir:
            sizeLimit: 2Gi
