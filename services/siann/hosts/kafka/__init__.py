"""The Kafka host: topics, clients, and the relay that takes records through a stage."""
