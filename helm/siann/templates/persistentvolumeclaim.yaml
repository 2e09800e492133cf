{{- if and (include "siann.snapshotClaim" .) (not .Values.snapshots.volume.existingClaim) }}
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: {{ include "siann.snapshotClaim" . }}
  labels: {{- include "siann.labels" . | nindent 4 }}
  annotations: {helm.sh/resource-policy: keep}
spec:
  accessModes: [ReadWriteMany]
  {{- with .Values.snapshots.volume.storageClass }}
  storageClassName: {{ quote . }}
  {{- end }}
  resources:
    requests: {storage: {{ .Values.snapshots.volume.size }}}
{{- end }}
