{{- $ingress := .Values.ingress }}
{{- if $ingress.enabled }}
apiVersion: networking.k8s.io/v1
kind: Ingress
metadata:
  name: {{ include "siann.name" . }}
  labels: {{- include "siann.labels" . | nindent 4 }}
  {{- with $ingress.annotations }}
  annotations: {{- toYaml . | nindent 4 }}
  {{- end }}
spec:
  {{- with $ingress.className }}
  ingressClassName: {{ quote . }}
  {{- end }}
  {{- with $ingress.tlsSecret }}
  tls:
    - {hosts: [{{ quote $ingress.host }}], secretName: {{ quote . }}}
  {{- end }}
  rules:
    - host: {{ required "An Ingress needs ingress.host." $ingress.host | quote }}
      http:
        paths:
          {{- range include "siann.services" . | fromYaml }}
          {{- if .front }}
          - path: {{ ternary "/v1" "/" (eq .name "gateway") }}
            pathType: Prefix
            backend:
              service: {name: {{ .fullname }}, port: {name: http}}
          {{- end }}
          {{- end }}
{{- end }}
