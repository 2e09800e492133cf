from siann.classifiers.classifier import Case


def case(text, reading=""):
    """From "a/N * b/V": the star is the ambiguous word, and a word with no tag has "x"."""
    words, tags = zip(*((*item.split("/"), "x")[:2] for item in text.split()), strict=True)
    return Case(words, tags, words.index("*"), reading)


def cases(**texts):
    """From reading="text; text"."""
    return [case(text, reading) for reading, listed in texts.items() for text in listed.split(";")]
