"""`siann evaluate`: how well a snapshot, and each of the papers' methods, reads a labelled file."""
