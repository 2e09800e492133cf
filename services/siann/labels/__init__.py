"""Labels: their rules, their files, and the words and readings that they stand for."""
