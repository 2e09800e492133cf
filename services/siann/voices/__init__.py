"""Voices: where they are found, the bank format, and how banks are made."""
