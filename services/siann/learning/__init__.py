"""From labels to published snapshots, with or without Kafka."""
