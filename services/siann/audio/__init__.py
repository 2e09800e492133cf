"""Audio after synthesis: its options, encodings, word times and pictures."""
