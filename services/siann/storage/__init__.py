"""How siann writes files: whole or not at all, versioned and checksummed."""
