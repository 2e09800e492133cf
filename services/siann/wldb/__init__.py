"""Scores candidates by the pairs of words around them."""
