{{- range include "siann.services" . | fromYaml }}
{{- if .volume }}
---
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: {{ .fullname }}
  labels: {{- toYaml .labels | nindent 4 }}
spec:
  replicas: {{ .replicas }}
  serviceName: {{ .headless }}
  podManagementPolicy: Parallel
  selector:
    matchLabels: {{- toYaml .selector | nindent 6 }}
  template: {{- include "siann.pod" (list $ .) | nindent 4 }}
  volumeClaimTemplates:
    - metadata: {name: data}
      spec:
        accessModes: [ReadWriteOnce]
        {{- with .volume.storageClass }}
        storageClassName: {{ quote . }}
        {{- end }}
        resources:
          requests: {storage: {{ .volume.size }}}
{{- end }}
{{- end }}
