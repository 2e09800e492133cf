"""Text as callers write and save it, in any language: encodings, Unicode, SSML, parts and results."""
