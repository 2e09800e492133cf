"""`siann up`: Apache Kafka and every service as children of one process."""
