{{- $policy := .Values.networkPolicy }}
{{- if $policy.enabled }}
{{- range include "siann.services" . | fromYaml }}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: {{ .fullname }}
  labels: {{- toYaml .labels | nindent 4 }}
spec:
  podSelector:
    matchLabels: {{- toYaml .selector | nindent 6 }}
  policyTypes: [Ingress{{ if $policy.egress }}, Egress{{ end }}]
  ingress:
    {{- if .front }}
    - ports: [{port: {{ .port }}}, {port: 8080}]
      {{- with $policy.clients }}
      from:
        - podSelector:
            matchLabels: {{- include "siann.release" $ | nindent 14 }}
        {{- toYaml . | nindent 8 }}
      {{- end }}
    {{- else }}
    - ports: [{port: {{ .port }}}]
      from:
        - podSelector:
            matchLabels: {{- include "siann.release" $ | nindent 14 }}
            matchExpressions:
              - {key: app.kubernetes.io/component, operator: In, values: [gateway, studio]}
    {{- end }}
    {{- with $policy.monitoring }}
    - ports: [{port: 9090}]
      from: {{- toYaml . | nindent 8 }}
    {{- end }}
  {{- with $policy.egress }}
  egress:
    - ports: [{port: 53, protocol: UDP}, {port: 53, protocol: TCP}]
    - to:
        - podSelector:
            matchLabels: {{- include "siann.release" $ | nindent 14 }}
        {{- if $.Values.strimzi.enabled }}
        - podSelector:
            matchLabels: {strimzi.io/cluster: {{ include "siann.name" $ }}}
        {{- end }}
    {{- toYaml . | nindent 4 }}
  {{- end }}
{{- end }}
{{- end }}
