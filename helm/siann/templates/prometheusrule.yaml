{{- if .Values.monitoring.alerts }}
apiVersion: monitoring.coreos.com/v1
kind: PrometheusRule
metadata:
  name: {{ include "siann.name" . }}
  labels: {{- merge (include "siann.labels" . | fromYaml) .Values.monitoring.labels | toYaml | nindent 4 }}
spec: {{- .Values.monitoring.alerts | nindent 2 }}
{{- end }}
