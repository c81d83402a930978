# One run a night, from a table in Postgres to a store in Postgres. First:
#   kubectl create configmap pitstop --from-file=pitstop.yaml
#   kubectl create secret generic pitstop --from-env-file=environment   # PGPASSWORD=...
apiVersion: batch/v1
kind: CronJob
metadata:
  name: pitstop
spec:
  schedule: "0 2 * * *"
  timeZone: Etc/UTC # Kubernetes may skip or repeat a local time when the clocks change
  concurrencyPolicy: Forbid
  startingDeadlineSeconds: 43200
  jobTemplate:
    spec:
      backoffLimit: 3
      activeDeadlineSeconds: 21600
      podFailurePolicy:
        rules:
          - action: FailJob # trying again would not help: see 'pitstop --help'
            onExitCodes: {operator: In, values: [2, 3]}
      template:
        spec:
          restartPolicy: Never
          automountServiceAccountToken: false
          securityContext: {runAsNonRoot: true, runAsUser: 65532}
          containers:
            - name: pitstop
              image: pitstop:v1.0.0 # built from the Dockerfile, in your own registry
              args: [run, --config, /etc/pitstop/pitstop.yaml]
              envFrom:
                - secretRef: {name: pitstop}
              resources:
                requests: {cpu: "2", memory: 4Gi}
                limits: {memory: 4Gi}
              securityContext:
                readOnlyRootFilesystem: true
                allowPrivilegeEscalation: false
                capabilities: {drop: [ALL]}
              volumeMounts:
                - {name: config, mountPath: /etc/pitstop, readOnly: true}
                - {name: scratch, mountPath: /tmp}
          volumes:
            - name: config
              configMap: {name: pitstop}
            - name: scratch
              emptyDir: {}
