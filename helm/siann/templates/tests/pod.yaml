apiVersion: v1
kind: Pod
metadata:
  name: {{ include "siann.name" . }}-test
  labels:
    {{- include "siann.labels" . | nindent 4 }}
    app.kubernetes.io/component: test
  annotations:
    helm.sh/hook: test
    helm.sh/hook-delete-policy: before-hook-creation
spec:
  {{- include "siann.podSecurity" . | nindent 2 }}
  restartPolicy: Never
  containers:
    - name: test
      {{- include "siann.container" . | nindent 6 }}
      args: [say, 我們今天不要上班。, --output, /tmp/test.wav]
      env:
        - {name: SIANN_SERVER, value: "dns:///{{ include "siann.name" . }}-gateway-pods:50051"}
        {{- if .Values.tls.secret }}
        {{- range $name, $value := include "siann.tlsVariables" . | fromYaml }}
        - {name: {{ $name }}, value: {{ quote $value }}}
        {{- end }}
        {{- end }}
        {{- with .Values.tokens.readSecret }}
        {{- include "siann.secretVariable" (list "SIANN_TOKEN" . "token") | nindent 8 }}
        {{- end }}
      resources: {{- toYaml .Values.defaults.resources | nindent 8 }}
      volumeMounts:
        - {name: tmp, mountPath: /tmp}
        {{- if .Values.tls.secret }}
        - {name: tls, mountPath: /etc/siann/tls, readOnly: true}
        {{- end }}
  volumes:
    - {name: tmp, emptyDir: {}}
    {{- with .Values.tls.secret }}
    - {name: tls, secret: {secretName: {{ quote . }}, defaultMode: 288}}
    {{- end }}
