"""The three ways to run the stages: in process, over gRPC and over Kafka."""
