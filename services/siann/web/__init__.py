"""What the HTTP API and the studio share: serving, guards, request bodies and the shape of errors."""
