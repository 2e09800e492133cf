"""Scores candidates by the single words around them."""
