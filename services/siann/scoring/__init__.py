"""The served models as array code: each scores every ambiguous word of a batch in one pass."""
