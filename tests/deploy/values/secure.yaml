otlpEndpoint: http://collector:4317
image: {repository: registry.example/siann, pullSecrets: [registry]}
kafka:
  servers: one.example:9093,two.example:9093
  partitions: 6
  tls: {enabled: true, caSecret: kafka-ca, clientSecret: kafka-client}
  sasl: {secret: kafka-user}
snapshots:
  s3: {url: s3://models/siann, endpoint: https://objects.example, secret: bucket}
voices: {existingClaim: voices}
tokens: {readSecret: read-token, writeSecret: write-token}
tls: {secret: siann-tls}
ingress: {enabled: true, className: traefik, host: tts.example, tlsSecret: public-tls}
networkPolicy:
  clients: [{namespaceSelector: {matchLabels: {team: news}}}]
  egress: [{ports: [{port: 9093}, {port: 443}]}]
monitoring: {serviceMonitor: true, labels: {release: prometheus}}
services:
  wu: {autoscaling: {mode: cpu, maxReplicas: 50}}
  wldb: {autoscaling: {mode: lag, maxReplicas: 50}, drainDelay: 0}
  synthesizer: {autoscaling: {mode: cpu, maxReplicas: 50}, env: [{name: SIANN_LOG_LEVEL, value: debug}]}
  studio: {enabled: true}
