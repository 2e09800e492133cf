strimzi:
  enabled: true
  storageClass: fast
  clients: [{podSelector: {matchLabels: {app: newsroom}}}]
snapshots: {volume: {storageClass: shared}}
networkPolicy: {egress: [{ports: [{port: 4317}]}]}
defaults:
  autoscaling: {mode: lag}
  nodeSelector: {pool: speech}
  tolerations: [{key: speech, operator: Exists}]
  podAnnotations: {team: news}
