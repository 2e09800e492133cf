# What to do about each is in docs/operations.md. They expect one release in a namespace, scraped as the job "siann".
groups:
  - name: siann
    rules:
      - alert: SiannReplicaDown
        expr: up{job="siann"} == 0
        for: 5m
        labels: {severity: warning}
        annotations: {summary: "{{ $labels.instance }} does not answer."}
      - alert: SiannErrors
        expr: |
          sum by (namespace) (rate(siann_gateway_requests_total{outcome=~"error|unavailable|timeout"}[5m]))
            / sum by (namespace) (rate(siann_gateway_requests_total[5m])) > 0.01
        for: 5m
        labels: {severity: critical}
        annotations: {summary: "{{ $value | humanizePercentage }} of requests fail."}
      - alert: SiannShedding
        expr: sum by (namespace) (rate(siann_gateway_requests_total{outcome="overloaded"}[5m])) > 0
        for: 10m
        labels: {severity: warning}
        annotations: {summary: "The gateway is refusing requests because its queue is full."}
      - alert: SiannLatency
        expr: |
          histogram_quantile(0.99, sum by (namespace, method, le) (
            rate(siann_gateway_request_seconds_bucket{method=~"analyze|stream"}[5m]))) > 1
        for: 10m
        labels: {severity: warning}
        annotations: {summary: "The p99 of {{ $labels.method }} is {{ $value | humanizeDuration }}."}
      - alert: SiannDegraded
        expr: sum by (namespace, scorer) (rate(siann_gateway_degraded_total[5m])) > 0
        for: 10m
        labels: {severity: warning}
        annotations: {summary: "Replies are being decided without {{ $labels.scorer }}."}
      - alert: SiannLag
        expr: sum by (namespace, stage) (siann_kafka_lag) > 1000
        for: 15m
        labels: {severity: warning}
        annotations: {summary: "{{ $value | humanize }} records are waiting for {{ $labels.stage }}."}
      - alert: SiannNotConsuming
        expr: sum by (namespace, stage) (siann_kafka_partitions) == 0
        for: 5m
        labels: {severity: critical}
        annotations: {summary: "No replica of {{ $labels.stage }} holds a Kafka partition."}
      - alert: SiannDeadLetters
        expr: sum by (namespace, stage) (increase(siann_dead_letters_total[15m])) > 0
        labels: {severity: warning}
        annotations: {summary: "{{ $labels.stage }} has set records aside."}
      - alert: SiannSnapshotStale
        expr: |
          min by (namespace) (siann_snapshot_age_seconds) > 900
            and sum by (namespace) (siann_labels_pending) > 0
        for: 15m
        labels: {severity: warning}
        annotations: {summary: "Labels are waiting, but the newest snapshot is {{ $value | humanizeDuration }} old."}
      - alert: SiannVersionsDiffer
        expr: |
          max by (namespace, language) (siann_snapshot_age_seconds) > 60
            and count by (namespace, language) (count by (namespace, language, version) (siann_snapshot_info)) > 1
        for: 5m
        labels: {severity: warning}
        annotations: {summary: "Replicas serve different snapshots of {{ $labels.language }}."}
      - alert: SiannSnapshotNotLoading
        expr: sum by (namespace, language) (rate(siann_snapshot_load_failures_total[5m])) > 0
        for: 10m
        labels: {severity: warning}
        annotations: {summary: "A snapshot of {{ $labels.language }} cannot be loaded."}
      - alert: SiannSnapshotRefused
        expr: sum by (namespace, language) (increase(siann_snapshots_refused_total[30m])) > 0
        labels: {severity: warning}
        annotations: {summary: "The learner refused a snapshot of {{ $labels.language }} that read worse."}
      - alert: SiannLowConfidence
        expr: |
          sum by (namespace) (rate(siann_low_confidence_words_total[1h]))
            / sum by (namespace) (rate(siann_words_total[1h])) > 0.25
            and sum by (namespace) (increase(siann_words_total[1h])) > 1000
        for: 1h
        labels: {severity: info}
        annotations: {summary: "{{ $value | humanizePercentage }} of words are read with low confidence."}
