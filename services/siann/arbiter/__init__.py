"""Chooses each reading from the scorers' opinions, and writes the tokens."""
