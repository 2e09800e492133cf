"""Words with their candidate readings: as objects, as packed rows, and as the arrays of a batch."""
