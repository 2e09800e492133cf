"""What a running service tells its operator: logs, metrics and traces."""
