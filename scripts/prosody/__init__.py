"""Fits the prosody model to recorded sentences, and measures tone groups and pitch on held-out data."""
