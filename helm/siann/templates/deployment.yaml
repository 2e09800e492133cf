{{- range include "siann.services" . | fromYaml }}
{{- if not .volume }}
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: {{ .fullname }}
  labels: {{- toYaml .labels | nindent 4 }}
spec:
  {{- if eq .autoscaling.mode "none" }}
  replicas: {{ .replicas }}
  {{- end }}
  minReadySeconds: 5
  strategy:
    type: RollingUpdate
    rollingUpdate: {maxUnavailable: 0, maxSurge: 25%}
  selector:
    matchLabels: {{- toYaml .selector | nindent 6 }}
  template: {{- include "siann.pod" (list $ .) | nindent 4 }}
{{- end }}
{{- end }}
