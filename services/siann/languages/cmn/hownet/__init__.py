"""Polyphones in new words, read by their meaning in HowNet. The user supplies the data."""
