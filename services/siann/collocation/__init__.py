"""Scores candidates by their neighbours, position by position."""
