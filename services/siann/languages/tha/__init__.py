"""Thai: words and their readings in IPA, for use in front of another synthesizer."""
