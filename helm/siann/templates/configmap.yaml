{{- if .Values.monitoring.dashboard }}
apiVersion: v1
kind: ConfigMap
metadata:
  name: {{ include "siann.name" . }}-dashboard
  labels:
    {{- include "siann.labels" . | nindent 4 }}
    grafana_dashboard: "1"
data:
  siann.json: {{ toJson .Values.monitoring.dashboard }}
{{- end }}
