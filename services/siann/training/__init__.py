"""From corpora and labels to a snapshot."""
