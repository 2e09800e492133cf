{{- if .Values.strimzi.enabled }}
apiVersion: kafka.strimzi.io/v1
kind: KafkaNodePool
metadata:
  name: {{ include "siann.name" . | trunc 15 | trimSuffix "-" }}-node
  labels:
    {{- include "siann.labels" . | nindent 4 }}
    strimzi.io/cluster: {{ include "siann.name" . }}
  annotations: {helm.sh/resource-policy: keep}
spec:
  replicas: {{ .Values.strimzi.replicas }}
  roles: [controller, broker]
  resources: {{- toYaml .Values.strimzi.resources | nindent 4 }}
  storage:
    type: jbod
    volumes:
      - id: 0
        type: persistent-claim
        size: {{ .Values.strimzi.size }}
        {{- with .Values.strimzi.storageClass }}
        class: {{ quote . }}
        {{- end }}
        kraftMetadata: shared
        deleteClaim: false
{{- end }}
