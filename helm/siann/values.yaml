image:
  # Build it from deploy/Dockerfile, and push it to a registry of your own.
  repository: siann
  # Empty means the chart's appVersion.
  tag: ""
  pullPolicy: IfNotPresent
  pullSecrets: []

serviceAccount:
  # For an identity that may use the S3 bucket.
  annotations: {}

logLevel: info
# OTLP over gRPC, such as http://collector:4317. Empty turns traces off.
otlpEndpoint: ""

# With neither `servers` nor `strimzi.enabled`, there is no Kafka path and no learner.
kafka:
  servers: ""
  topicPrefix: siann
  createTopics: true
  # For new topics. It also caps the scorers' replicas, so keep it equal to what the topics have.
  partitions: 12
  # 0 means three, or every broker of a smaller cluster.
  replication: 0
  retentionHours: 168
  tls:
    enabled: false
    # A Secret with ca.crt. Empty trusts the system's authorities.
    caSecret: ""
    # A Secret with tls.crt and tls.key, for mutual TLS.
    clientSecret: ""
  sasl:
    # A Secret with username and password. Empty turns SASL off.
    secret: ""
    mechanism: SCRAM-SHA-512

# A Kafka cluster of this release's own. The Strimzi operator (1.0 or later) must be installed.
strimzi:
  enabled: false
  replicas: 3
  size: 100Gi
  storageClass: ""
  resources:
    requests: {cpu: "1", memory: 2Gi}
    limits: {memory: 2Gi}
  # Network policy peers that may reach it, besides this release's pods: your producers and consumers.
  clients: []

# Where the learner publishes. Without Kafka, a store is used only if `s3.url` or `existingClaim` names one.
snapshots:
  s3:
    # s3://BUCKET/PREFIX. Empty means the volume.
    url: ""
    # For a store other than Amazon's.
    endpoint: ""
    # A Secret whose keys become variables: AWS_ACCESS_KEY_ID, AWS_SECRET_ACCESS_KEY and so on.
    secret: ""
  volume:
    existingClaim: ""
    # Every pod mounts it, so the class must offer ReadWriteMany.
    storageClass: ""
    size: 5Gi

voices:
  # A claim that holds more voices.
  existingClaim: ""

tokens:
  # A Secret with `token`, which callers must send. Empty lets anyone read.
  readSecret: ""
  # A Secret with `token`, which allows labels and rollbacks. Empty refuses them all.
  writeSecret: ""

tls:
  # A Secret with tls.crt, tls.key and ca.crt. It turns on TLS at the gateway, and mutual TLS behind it.
  secret: ""
  # A name in that certificate. Empty means the gateway's Service.
  serverName: ""
  # The gateway too refuses callers without a certificate.
  mutual: false

gateway:
  serviceType: ClusterIP
  queueDepth: 64
  maxStreams: 1000

ingress:
  # For the HTTP API.
  enabled: false
  className: ""
  host: ""
  tlsSecret: ""
  annotations: {}

networkPolicy:
  enabled: true
  # Peers that may call the gateway. Empty allows all.
  clients: []
  # Peers that may scrape metrics.
  monitoring:
    - namespaceSelector:
        matchLabels: {kubernetes.io/metadata.name: monitoring}
  # Rules for Kafka, S3 and the trace collector. With any, all else but DNS and this release is shut.
  egress: []

monitoring:
  serviceMonitor: false
  # For the ServiceMonitor and the PrometheusRule, so that your Prometheus selects them.
  labels: {}
  # --set-file monitoring.alerts=deploy/prometheus/alerts.yaml
  alerts: ""
  # --set-file monitoring.dashboard=deploy/grafana/siann.json
  dashboard: ""

# For every service. Each may replace any of it under `services`.
defaults:
  enabled: true
  replicas: 2
  autoscaling:
    # none, cpu (a HorizontalPodAutoscaler) or lag (KEDA, on Kafka lag and on CPU). `replicas` is the least.
    mode: none
    maxReplicas: 12
    cpuPercent: 70
    # Waiting records for each replica.
    lag: 100
  # Seconds to go on serving after SIGTERM. It outlasts the 30 for which cluster DNS may name the old pod.
  drainDelay: 35
  # Seconds after that for calls and streams to finish.
  drainTimeout: 60
  # Each process works on one core, so there is no CPU limit: add replicas, not cores.
  # The memory limit lets a stage load the earlier ones, as it does for work stamped by another release.
  resources:
    requests: {cpu: 250m, memory: 160Mi}
    limits: {memory: 1Gi}
  env: []
  podAnnotations: {}
  nodeSelector: {}
  tolerations: []

services:
  gateway:
    resources:
      requests: {cpu: 500m}
  segmenter:
    resources:
      requests: {cpu: 500m, memory: 384Mi}
  wu: {}
  wldb: {}
  collocation: {}
  arbiter: {}
  prosody: {}
  synthesizer:
    autoscaling: {lag: 10}
    resources:
      requests: {cpu: "1", memory: 256Mi}
  learner:
    replicas: 1
    volume: {size: 2Gi, storageClass: ""}
    resources:
      requests: {cpu: 250m, memory: 384Mi}
      limits: {memory: 1536Mi}
  # One more gateway, which also serves the labelling studio and keeps its queue on a volume.
  studio:
    enabled: false
    replicas: 1
    volume: {size: 2Gi, storageClass: ""}
    resources:
      requests: {cpu: 100m, memory: 256Mi}
