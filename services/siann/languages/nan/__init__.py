"""Taiwanese (Hokkien), read from Mandarin or from Taiwanese text."""
