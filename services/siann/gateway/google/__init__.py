"""Google Cloud Text-to-Speech, served by the gateway."""
