"""Latin letters, acronyms, foreign words and addresses, spoken in Taiwanese syllables."""
