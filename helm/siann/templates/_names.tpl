{{/* Short enough for the longest suffix, a StatefulSet's revision hash included. */}}
{{- define "siann.name" -}}
{{- ternary .Release.Name (printf "%s-siann" .Release.Name) (contains "siann" .Release.Name) | trunc 40 | trimSuffix "-" -}}
{{- end }}

{{- define "siann.release" -}}
app.kubernetes.io/name: siann
app.kubernetes.io/instance: {{ .Release.Name | quote }}
{{- end }}

{{- define "siann.labels" -}}
{{ include "siann.release" . }}
app.kubernetes.io/version: {{ .Chart.AppVersion | quote }}
app.kubernetes.io/managed-by: {{ .Release.Service }}
helm.sh/chart: {{ .Chart.Name }}-{{ .Chart.Version }}
{{- end }}

{{- define "siann.image" -}}
{{ .Values.image.repository }}:{{ .Values.image.tag | default .Chart.AppVersion }}
{{- end }}

{{/* The brokers' address, or nothing. */}}
{{- define "siann.kafka" -}}
{{- if .Values.strimzi.enabled -}}
{{- if or .Values.kafka.servers .Values.kafka.tls.enabled .Values.kafka.sasl.secret -}}
{{- fail "strimzi.enabled makes its own plain cluster. Leave out kafka.servers, kafka.tls and kafka.sasl." -}}
{{- end -}}
{{ include "siann.name" . }}-kafka-bootstrap.{{ .Release.Namespace }}.svc:9092
{{- else -}}
{{- if and (not .Values.kafka.tls.enabled) (or .Values.kafka.tls.caSecret .Values.kafka.tls.clientSecret) -}}
{{- fail "The Secrets under kafka.tls need kafka.tls.enabled." -}}
{{- end -}}
{{ .Values.kafka.servers }}
{{- end -}}
{{- end }}

{{/* The claim that holds the snapshot store, or nothing. */}}
{{- define "siann.snapshotClaim" -}}
{{- if not .Values.snapshots.s3.url -}}
{{- if .Values.snapshots.volume.existingClaim -}}
{{ .Values.snapshots.volume.existingClaim }}
{{- else if include "siann.kafka" . -}}
{{ include "siann.name" . }}-snapshots
{{- end -}}
{{- end -}}
{{- end }}

{{/* The services that run, by name, each with the defaults filled in. Read it with fromYaml. */}}
{{- define "siann.services" -}}
{{- $ports := dict "gateway" 50051 "studio" 50051 "segmenter" 50061 "wu" 50062 "wldb" 50063 "collocation" 50064 "arbiter" 50065 "prosody" 50066 "synthesizer" 50067 "learner" 50068 -}}
{{- $kafka := include "siann.kafka" . -}}
{{- $services := dict -}}
{{- range $name, $own := .Values.services -}}
  {{- $service := mergeOverwrite (deepCopy $.Values.defaults) (deepCopy $own) -}}
  {{- $front := has $name (list "gateway" "studio") -}}
  {{- $stage := not (or $front (eq $name "learner")) -}}
  {{- $scaling := $service.autoscaling -}}
  {{- if $service.volume -}}
    {{- $_ := set $scaling "mode" "none" -}}
  {{- else if and (eq $scaling.mode "lag") (not $stage) -}}
    {{- $_ := set $scaling "mode" "cpu" -}}
  {{- else if and (eq $scaling.mode "lag") (not $kafka) -}}
    {{- fail (printf "%s cannot scale on lag without Kafka. Set kafka.servers, or use the mode cpu." $name) -}}
  {{- end -}}
  {{- if and $kafka (or (eq $scaling.mode "lag") (has $name (list "wu" "wldb" "collocation"))) -}}
    {{- $_ := set $scaling "maxReplicas" (min $scaling.maxReplicas $.Values.kafka.partitions) -}}
  {{- end -}}
  {{- if and (ne $scaling.mode "none") (gt (int $service.replicas) (int $scaling.maxReplicas)) -}}
    {{- fail (printf "%s has more replicas than its maxReplicas or kafka.partitions allow." $name) -}}
  {{- end -}}
  {{- if and $service.enabled (eq $name "studio") (or (not $kafka) (ne (int $service.replicas) 1)) -}}
    {{- fail "The studio needs Kafka, and runs as exactly one replica." -}}
  {{- end -}}
  {{- if and (not $service.enabled) (not (has $name (list "learner" "studio"))) -}}
    {{- fail (printf "%s cannot be turned off. Only the learner and the studio can." $name) -}}
  {{- end -}}
  {{- if and $service.enabled (or $kafka (ne $name "learner")) -}}
    {{- $fullname := printf "%s-%s" (include "siann.name" $) $name -}}
    {{- $selector := set (include "siann.release" $ | fromYaml) "app.kubernetes.io/component" $name -}}
    {{- $derived := dict "name" $name "fullname" $fullname "port" (get $ports $name) "front" $front "stage" $stage -}}
    {{- $_ := set $derived "headless" (ternary (printf "%s-pods" $fullname) $fullname $front) -}}
    {{- $_ := set $derived "selector" $selector -}}
    {{- $_ := set $derived "labels" (merge (include "siann.labels" $ | fromYaml) $selector) -}}
    {{- $_ := set $services $name (mergeOverwrite $service $derived) -}}
  {{- end -}}
{{- end -}}
{{- toYaml $services -}}
{{- end }}
