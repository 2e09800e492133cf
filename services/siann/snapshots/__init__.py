"""Snapshots: the trained model of one language, and where versions of it are kept."""
