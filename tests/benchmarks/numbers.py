"""How often a number in digits is read as the translator of a news line read it.

    python -m tests.benchmarks.numbers ../shared/corpora/taiwanese/dev/news.tsv [--errors]

The corpus spells its numbers out, so they are first turned back into digits.
"""

import re
import sys
from pathlib import Path
from typing import NamedTuple

import siann
from siann.languages.nan.numbers.digitising import digitise
from siann.text.tables import read_table

# The same word in another accent or spelling.
# Speakers who merge tones 4 and 8 write tsap4 and lak4. Their tsit4 is left as an error: it is also "this".
SAME = {
    "tsap4": "tsap8",
    "lak4": "lak8",
    "pueh4": "peh4",
    "li7": "ji7",
    "gi7": "ji7",
    "go7": "goo7",
    "ngo2": "ngoo2",
    "geh8": "gueh8",
}
NUMERALS = {
    *("khong3", "ling5", "it4", "tsit8", "ji7", "nng7", "sam1", "sann1", "su3", "si3", "ngoo2", "goo7"),
    *("liok8", "lak8", "tshit4", "pat4", "peh4", "kiu2", "kau2", "tsap8", "pah4", "tshing1", "ban7", "ik4"),
}


class Case(NamedTuple):
    line: str
    number: str
    right: bool
    ours: str
    reference: str


def syllables(reading):
    return [SAME.get(syllable, syllable) for syllable in re.findall(r"[a-z]+\d", reading.lower())]


def is_in(reference, before, number, after):
    """The number's syllables stand in the reference, and not as a piece of a longer number."""
    padded = ["", *reference, ""]
    return any(
        padded[at : at + len(number)] == number
        and (padded[at - 1] not in NUMERALS or [padded[at - 1]] == before)
        and (padded[at + len(number)] not in NUMERALS or [padded[at + len(number)]] == after)
        for at in range(1, len(padded) - len(number))
    )


def judge(path):
    for _, row in read_table(path, ("mandarin", "tailo")):
        text, numbers = digitise(row["mandarin"].replace(" ", ""))
        tokens = siann.read(text).tokens if numbers else []
        for start, end, _ in numbers:
            before, own, after = (
                syllables(" ".join(token.reading for token in tokens if wanted(token)))
                for wanted in (
                    lambda token, start=start: token.end <= start,
                    lambda token, start=start, end=end: token.end > start and token.start < end,
                    lambda token, end=end: token.start >= end,
                )
            )
            # A token such as 5月 or 20多 ends in a word that is not a part of the number.
            while own and own[-1] not in NUMERALS:
                after.insert(0, own.pop())
            right = bool(own) and is_in(syllables(row["tailo"]), before[-1:], own, after[:1])
            yield Case(text, text[start:end], right, " ".join(own), row["tailo"])


def main():
    cases = list(judge(Path(sys.argv[1])))
    for case in cases if "--errors" in sys.argv else ():
        if not case.right:
            print(case.line, case.number, case.ours, case.reference, sep="\t")
    for name, some in (
        ("all numbers", cases),
        ("two digits or more", [c for c in cases if len(c.number) > 1]),
    ):
        right, lines = sum(case.right for case in some), len({case.line for case in some})
        print(f"{name}: {right / len(some):.1%} of {len(some)} on {lines} lines")


if __name__ == "__main__":
    main()
