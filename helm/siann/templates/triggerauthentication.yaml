{{- $kafka := .Values.kafka }}
{{- $wanted := false }}
{{- range include "siann.services" . | fromYaml }}{{ $wanted = or $wanted (eq .autoscaling.mode "lag") }}{{ end }}
{{- if and $wanted (or $kafka.sasl.secret $kafka.tls.caSecret $kafka.tls.clientSecret) }}
apiVersion: keda.sh/v1alpha1
kind: TriggerAuthentication
metadata:
  name: {{ include "siann.name" . }}
  labels: {{- include "siann.labels" . | nindent 4 }}
spec:
  secretTargetRef:
    {{- with $kafka.sasl.secret }}
    - {parameter: username, name: {{ quote . }}, key: username}
    - {parameter: password, name: {{ quote . }}, key: password}
    {{- end }}
    {{- with $kafka.tls.caSecret }}
    - {parameter: ca, name: {{ quote . }}, key: ca.crt}
    {{- end }}
    {{- with $kafka.tls.clientSecret }}
    - {parameter: cert, name: {{ quote . }}, key: tls.crt}
    - {parameter: key, name: {{ quote . }}, key: tls.key}
    {{- end }}
{{- end }}
