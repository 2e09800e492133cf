"""The classifiers' cases as the array code takes them."""

from hypothesis import strategies as st

from siann.classifiers.classifier import Case
from siann.lattice.entry import Choice, Entry
from siann.lattice.frame import Frame
from siann.training.passages import UNKNOWN, Passage


def passage(case, readings, fold=0):
    entries = [
        Entry(word, 1, (Choice("x"),), tag=tag) for word, tag in zip(case.words, case.tags, strict=True)
    ]
    choices = tuple(Choice(reading, prior=1 / len(readings)) for reading in readings)
    entries[case.position] = Entry("*", 1, choices, tag=case.tag())
    gold = [UNKNOWN] * len(entries)
    gold[case.position] = readings.index(case.reading) if case.reading else UNKNOWN
    return Passage.of(entries, gold, fold=fold)


def frame(cases, readings):
    return Frame([passage(case, readings).lattice for case in cases])


def random_cases(readings, *, longest=14):
    side = st.lists(st.sampled_from("abcdeABC"), max_size=longest)

    def build(left, right, reading):
        words = [*left, "*", *right]
        return Case(words, ["N" if word.isupper() else "V" for word in words], len(left), reading)

    return st.lists(st.builds(build, side, side, st.sampled_from(readings)), min_size=2, max_size=10)
