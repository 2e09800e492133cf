"""From packaged dictionaries and labelled polyphones to the Mandarin snapshot."""
