"""The papers' classifiers in plain Python. They know nothing of languages.

Each is trained on the cases of one ambiguous word by its constructor, and then asked about another case:

    Winnow(training_cases).choose(Case(words, tags, position))

`siann evaluate` compares them, and the array code in `siann.scoring` is tested against them.
"""
