"""The stage that applies tone sandhi and, for speech, plans durations, pitch and pauses."""
