"""The synthesizer: follows the prosody plan and fills in the audio."""
