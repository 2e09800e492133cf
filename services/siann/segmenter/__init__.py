"""The first stage: from the caller's text to words with candidate readings."""
