"""Trains the Thai snapshot."""
