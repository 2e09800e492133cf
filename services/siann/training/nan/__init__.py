"""Trains the Taiwanese model from parallel text and dictionaries."""
