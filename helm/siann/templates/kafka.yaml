{{- if .Values.strimzi.enabled }}
{{- $copies := min 3 .Values.strimzi.replicas }}
apiVersion: kafka.strimzi.io/v1
kind: Kafka
metadata:
  name: {{ include "siann.name" . }}
  labels: {{- include "siann.labels" . | nindent 4 }}
  # The labels topic is the only copy of what the model has learned from.
  annotations: {helm.sh/resource-policy: keep}
spec:
  kafka:
    listeners:
      - name: plain
        port: 9092
        type: internal
        tls: false
        {{- if .Values.networkPolicy.enabled }}
        networkPolicyPeers:
          - podSelector:
              matchLabels: {{- include "siann.release" . | nindent 16 }}
          - namespaceSelector:
              matchLabels: {kubernetes.io/metadata.name: keda}
          {{- with .Values.strimzi.clients }}
          {{- toYaml . | nindent 10 }}
          {{- end }}
        {{- end }}
    config:
      auto.create.topics.enable: false
      default.replication.factor: {{ $copies }}
      min.insync.replicas: {{ sub $copies 1 | max 1 }}
      offsets.topic.replication.factor: {{ $copies }}
      transaction.state.log.replication.factor: {{ $copies }}
      transaction.state.log.min.isr: {{ sub $copies 1 | max 1 }}
{{- end }}
