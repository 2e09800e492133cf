{{- $kafka := .Values.kafka }}
{{- $mechanisms := dict "SCRAM-SHA-512" "scram_sha512" "SCRAM-SHA-256" "scram_sha256" "PLAIN" "plaintext" }}
{{- range include "siann.services" . | fromYaml }}
{{- if eq .autoscaling.mode "lag" }}
---
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: {{ .fullname }}
  labels: {{- toYaml .labels | nindent 4 }}
spec:
  scaleTargetRef: {name: {{ .fullname }}}
  minReplicaCount: {{ .replicas }}
  maxReplicaCount: {{ .autoscaling.maxReplicas }}
  triggers:
    - type: kafka
      metadata:
        bootstrapServers: {{ include "siann.kafka" $ | quote }}
        consumerGroup: {{ $kafka.topicPrefix }}.{{ .name }}
        topic: {{ $kafka.topicPrefix }}.{{ ternary "text" .name (eq .name "segmenter") }}
        lagThreshold: {{ int .autoscaling.lag | quote }}
        offsetResetPolicy: earliest
        tls: {{ ternary "enable" "disable" $kafka.tls.enabled }}
        sasl: {{ ternary "none" (get $mechanisms $kafka.sasl.mechanism) (empty $kafka.sasl.secret) }}
      {{- if or $kafka.sasl.secret $kafka.tls.caSecret $kafka.tls.clientSecret }}
      authenticationRef: {name: {{ include "siann.name" $ }}}
      {{- end }}
    # Calls over gRPC make no lag.
    - type: cpu
      metricType: Utilization
      metadata: {value: {{ quote .autoscaling.cpuPercent }}}
{{- end }}
{{- end }}
