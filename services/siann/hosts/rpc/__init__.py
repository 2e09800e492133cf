"""The gRPC host: the server, its channels, and a stage as a service."""
