"""The HTTP API: speech as OpenAI's clients ask for it, and readings as JSON."""
