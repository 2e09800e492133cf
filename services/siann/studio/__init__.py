"""The labelling studio: a web page, and the database behind it."""
