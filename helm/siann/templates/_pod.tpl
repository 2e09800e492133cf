{{- define "siann.podSecurity" -}}
serviceAccountName: {{ include "siann.name" . }}
automountServiceAccountToken: false
{{- /* They would set variables such as SIANN_KAFKA_PORT, which siann reads as settings. */}}
enableServiceLinks: false
securityContext:
  runAsNonRoot: true
  runAsUser: 10001
  runAsGroup: 10001
  fsGroup: 10001
  fsGroupChangePolicy: OnRootMismatch
  seccompProfile: {type: RuntimeDefault}
{{- with .Values.image.pullSecrets }}
imagePullSecrets:
  {{- range . }}
  - name: {{ . | quote }}
  {{- end }}
{{- end }}
{{- end }}

{{- define "siann.container" -}}
image: {{ include "siann.image" . | quote }}
imagePullPolicy: {{ .Values.image.pullPolicy }}
command: [siann]
securityContext:
  allowPrivilegeEscalation: false
  readOnlyRootFilesystem: true
  capabilities: {drop: [ALL]}
{{- end }}

{{/* Takes (list VARIABLE SECRET KEY). */}}
{{- define "siann.secretVariable" -}}
- name: {{ index . 0 }}
  valueFrom:
    secretKeyRef: {name: {{ index . 1 | quote }}, key: {{ index . 2 }}}
{{- end }}

{{- define "siann.tlsVariables" -}}
SIANN_TLS_CERT: /etc/siann/tls/tls.crt
SIANN_TLS_KEY: /etc/siann/tls/tls.key
SIANN_TLS_CA: /etc/siann/tls/ca.crt
SIANN_TLS_SERVER_NAME: {{ .Values.tls.serverName | default (printf "%s-gateway" (include "siann.name" .)) | quote }}
{{- end }}

{{/* The rest take (list $ SERVICE). These are the plain settings, as a map. */}}
{{- define "siann.variables" -}}
{{- $ := index . 0 }}{{ $service := index . 1 }}{{ $values := $.Values -}}
SIANN_HOST: 0.0.0.0
SIANN_GRPC_PORT: {{ $service.port }}
SIANN_METRICS_PORT: 9090
SIANN_LOG_LEVEL: {{ $values.logLevel }}
SIANN_DRAIN_DELAY: {{ $service.drainDelay }}
SIANN_DRAIN_TIMEOUT: {{ $service.drainTimeout }}
TMPDIR: {{ ternary "/data" "/tmp" (eq $service.name "learner") }}
{{- with $values.otlpEndpoint }}
SIANN_OTLP_ENDPOINT: {{ quote . }}
{{- end }}
{{- with include "siann.kafka" $ }}
SIANN_KAFKA: {{ quote . }}
SIANN_TOPIC_PREFIX: {{ quote $values.kafka.topicPrefix }}
SIANN_CREATE_TOPICS: {{ $values.kafka.createTopics }}
SIANN_TOPIC_PARTITIONS: {{ $values.kafka.partitions }}
SIANN_TOPIC_REPLICATION: {{ $values.kafka.replication }}
SIANN_TOPIC_RETENTION_HOURS: {{ int $values.kafka.retentionHours | quote }}
SIANN_KAFKA_TLS: {{ $values.kafka.tls.enabled }}
{{- if $values.kafka.tls.caSecret }}
SIANN_KAFKA_CA: /etc/siann/kafka-ca/ca.crt
{{- end }}
{{- if $values.kafka.tls.clientSecret }}
SIANN_KAFKA_CERT: /etc/siann/kafka-client/tls.crt
SIANN_KAFKA_KEY: /etc/siann/kafka-client/tls.key
{{- end }}
{{- if $values.kafka.sasl.secret }}
SIANN_KAFKA_MECHANISM: {{ $values.kafka.sasl.mechanism }}
{{- end }}
{{- end }}
{{- if $values.snapshots.s3.url }}
SIANN_SNAPSHOT_STORE: {{ quote $values.snapshots.s3.url }}
{{- with $values.snapshots.s3.endpoint }}
AWS_ENDPOINT_URL: {{ quote . }}
{{- end }}
{{- else if include "siann.snapshotClaim" $ }}
SIANN_SNAPSHOT_STORE: /var/lib/siann/snapshots
{{- end }}
{{- if $values.tls.secret }}
{{ include "siann.tlsVariables" $ }}
SIANN_TLS_MUTUAL: {{ or (not $service.front) $values.tls.mutual }}
{{- else if $values.tls.mutual }}
{{- fail "tls.mutual needs tls.secret." }}
{{- end }}
{{- if and (eq $service.name "synthesizer") $values.voices.existingClaim }}
SIANN_VOICES: /var/lib/siann/voices
{{- end }}
{{- if $service.front }}
SIANN_HTTP_PORT: 8080
SIANN_QUEUE_DEPTH: {{ int $values.gateway.queueDepth | quote }}
SIANN_MAX_STREAMS: {{ int $values.gateway.maxStreams | quote }}
{{- range include "siann.services" $ | fromYaml }}
{{- if .stage }}
SIANN_{{ upper .name }}_ADDRESS: dns:///{{ .headless }}:{{ .port }}
{{- end }}
{{- end }}
{{- end }}
{{- if eq $service.name "studio" }}
SIANN_STUDIO_DATA: /data
{{- end }}
{{- end }}

{{/* Each volume by name, with its `path` and its `source`. A StatefulSet's own has no source. */}}
{{- define "siann.volumes" -}}
{{- $ := index . 0 }}{{ $service := index . 1 }}{{ $values := $.Values -}}
tmp: {path: /tmp, source: {emptyDir: {sizeLimit: 1Gi}}}
{{- if $service.volume }}
data: {path: /data}
{{- end }}
{{- with include "siann.snapshotClaim" $ }}
snapshots: {path: /var/lib/siann/snapshots, readOnly: {{ $service.stage }}, source: {persistentVolumeClaim: {claimName: {{ quote . }}}}}
{{- end }}
{{- if and (eq $service.name "synthesizer") $values.voices.existingClaim }}
voices: {path: /var/lib/siann/voices, readOnly: true, source: {persistentVolumeClaim: {claimName: {{ quote $values.voices.existingClaim }}}}}
{{- end }}
{{- range $name, $secret := dict "tls" $values.tls.secret "kafka-ca" $values.kafka.tls.caSecret "kafka-client" $values.kafka.tls.clientSecret }}
{{- if $secret }}
{{ $name }}: {path: /etc/siann/{{ $name }}, readOnly: true, source: {secret: {secretName: {{ quote $secret }}, defaultMode: 288}}}
{{- end }}
{{- end }}
{{- end }}

{{/* The kubelet's gRPC probe cannot speak TLS, so with TLS the probes use the metrics port. */}}
{{- define "siann.probe" -}}
{{- $ := index . 0 }}{{ $service := index . 1 }}{{ $ready := index . 2 -}}
{{- if $.Values.tls.secret -}}
httpGet: {port: 9090, path: {{ ternary "/readyz" "/healthz" $ready }}}
{{- else -}}
grpc: {port: {{ $service.port }}, service: {{ ternary "" "liveness" $ready | quote }}}
{{- end }}
timeoutSeconds: 5
{{- end }}

{{- define "siann.pod" -}}
{{- $ := index . 0 }}{{ $service := index . 1 }}{{ $values := $.Values -}}
{{- $volumes := include "siann.volumes" . | fromYaml -}}
{{- $variables := include "siann.variables" . | fromYaml -}}
{{- range $service.env }}{{ $_ := unset $variables .name }}{{ end -}}
metadata:
  labels: {{- toYaml $service.labels | nindent 4 }}
  {{- with $service.podAnnotations }}
  annotations: {{- toYaml . | nindent 4 }}
  {{- end }}
spec:
  {{- include "siann.podSecurity" $ | nindent 2 }}
  terminationGracePeriodSeconds: {{ add $service.drainDelay $service.drainTimeout 30 }}
  topologySpreadConstraints:
    {{- range list "topology.kubernetes.io/zone" "kubernetes.io/hostname" }}
    - topologyKey: {{ . }}
      maxSkew: 1
      whenUnsatisfiable: ScheduleAnyway
      labelSelector:
        matchLabels: {{- toYaml $service.selector | nindent 10 }}
    {{- end }}
  {{- with $service.nodeSelector }}
  nodeSelector: {{- toYaml . | nindent 4 }}
  {{- end }}
  {{- with $service.tolerations }}
  tolerations: {{- toYaml . | nindent 4 }}
  {{- end }}
  containers:
    - name: {{ $service.name }}
      {{- include "siann.container" $ | nindent 6 }}
      args: [serve, {{ ternary "gateway" $service.name $service.front }}]
      env:
        {{- range $name, $value := $variables }}
        - {name: {{ $name }}, value: {{ quote $value }}}
        {{- end }}
        {{- with $values.kafka.sasl.secret }}
        {{- include "siann.secretVariable" (list "SIANN_KAFKA_USERNAME" . "username") | nindent 8 }}
        {{- include "siann.secretVariable" (list "SIANN_KAFKA_PASSWORD" . "password") | nindent 8 }}
        {{- end }}
        {{- if $service.front }}
        {{- with $values.tokens.readSecret }}
        {{- include "siann.secretVariable" (list "SIANN_TOKEN" . "token") | nindent 8 }}
        {{- end }}
        {{- with $values.tokens.writeSecret }}
        {{- include "siann.secretVariable" (list "SIANN_WRITE_TOKEN" . "token") | nindent 8 }}
        {{- end }}
        {{- end }}
        {{- with $service.env }}
        {{- toYaml . | nindent 8 }}
        {{- end }}
      {{- with $values.snapshots.s3.secret }}
      envFrom:
        - secretRef: {name: {{ quote . }}}
      {{- end }}
      ports:
        - {name: grpc, containerPort: {{ $service.port }}}
        - {name: metrics, containerPort: 9090}
        {{- if $service.front }}
        - {name: http, containerPort: 8080}
        {{- end }}
      startupProbe:
        {{- include "siann.probe" (list $ $service false) | nindent 8 }}
        periodSeconds: 2
        failureThreshold: 60
      readinessProbe:
        {{- include "siann.probe" (list $ $service true) | nindent 8 }}
        periodSeconds: 5
      livenessProbe:
        {{- include "siann.probe" (list $ $service false) | nindent 8 }}
        periodSeconds: 10
        failureThreshold: 6
      resources: {{- toYaml $service.resources | nindent 8 }}
      volumeMounts:
        {{- range $name, $volume := $volumes }}
        - {name: {{ $name }}, mountPath: {{ $volume.path }}, readOnly: {{ $volume.readOnly | default false }}}
        {{- end }}
  volumes:
    {{- range $name, $volume := $volumes }}
    {{- with $volume.source }}
    - name: {{ $name }}
      {{- toYaml . | nindent 6 }}
    {{- end }}
    {{- end }}
{{- end }}
