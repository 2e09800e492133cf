{{- range include "siann.services" . | fromYaml }}
---
# Headless, so that a gRPC client sees every pod and spreads its calls over them.
apiVersion: v1
kind: Service
metadata:
  name: {{ .headless }}
  labels: {{- toYaml .labels | nindent 4 }}
spec:
  clusterIP: None
  selector: {{- toYaml .selector | nindent 4 }}
  ports:
    - {name: grpc, port: {{ .port }}, appProtocol: grpc}
    - {name: metrics, port: 9090}
{{- if .front }}
---
apiVersion: v1
kind: Service
metadata:
  name: {{ .fullname }}
  labels: {{- toYaml .labels | nindent 4 }}
spec:
  type: {{ ternary $.Values.gateway.serviceType "ClusterIP" (eq .name "gateway") }}
  selector: {{- toYaml .selector | nindent 4 }}
  ports:
    - {name: grpc, port: {{ .port }}, appProtocol: grpc}
    - {name: http, port: 8080}
{{- end }}
{{- end }}
