"""The front door: it takes a whole request through the stages for a caller who waits."""
