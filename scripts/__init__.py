"""The commands that make parts of the project."""
