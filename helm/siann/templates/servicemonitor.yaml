{{- if .Values.monitoring.serviceMonitor }}
apiVersion: monitoring.coreos.com/v1
kind: ServiceMonitor
metadata:
  name: {{ include "siann.name" . }}
  labels: {{- merge (include "siann.labels" . | fromYaml) .Values.monitoring.labels | toYaml | nindent 4 }}
spec:
  # The job is then "siann", which the alerts expect.
  jobLabel: app.kubernetes.io/name
  selector:
    matchLabels: {{- include "siann.release" . | nindent 6 }}
  endpoints:
    - {port: metrics, interval: 15s}
{{- end }}
