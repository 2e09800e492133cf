"""The classifiers on two corpora that nothing shipped is trained on: Thai boundaries and English homographs.

python -m tests.benchmarks.classifiers [best | english] [CORPORA]
"""

import csv
import re
import sys
from collections import Counter
from functools import cache
from pathlib import Path

from siann.classifiers.classifier import Case
from siann.evaluation.comparison import METHODS, compare
from siann.evaluation.figures import score
from siann.evaluation.occurrences import Occurrence, by_word
from siann.evaluation.tables import aligned, score_table
from siann.languages.tha.toolkit import parts_of_speech

REACH = 12
MOST_PARTS = 4


@cache
def thai_tag(word):
    """Each word is tagged alone, so that the tags around a string cannot give its cut away."""
    return parts_of_speech([word])[0] if word.strip() else "SPACE"


def best_cases(path, strings, *, training):
    text = re.sub(r"</?[A-Z]+>|[\r\n\ufeff]", "", path.read_text(encoding="utf-8"))
    words = [word for word in text.split("|") if word]
    for start in range(len(words)):
        for end in range(start + 1, min(start + MOST_PARTS, len(words)) + 1):
            if (string := "".join(words[start:end])) in strings:
                left, cut, right = (
                    words[max(start - REACH, 0) : start],
                    words[start:end],
                    words[end : end + REACH],
                )
                own = "+".join(map(thai_tag, cut)) if training else ""
                tags = [*map(thai_tag, left), own, *map(thai_tag, right)]
                yield Occurrence(Case([*left, string, *right], tags, len(left), "|".join(cut)), path.name, "")


def best(corpora, *, every=1):
    """Every fifth file of each genre is for testing. `every` thins out the strings."""
    listed = (corpora / "thai/ambiguous-strings.tsv").read_text(encoding="utf-8").splitlines()
    strings = {line.split("\t")[0] for line in listed[::every]}
    training, test = [], []
    for genre in sorted((corpora / "thai/best").iterdir()):
        for number, path in enumerate(sorted(genre.glob("*.txt"))):
            held = number % 5 == 4
            (test if held else training).extend(best_cases(path, strings, training=not held))
    known = by_word(training)
    return training, [each for each in test if each.word in known]


def cut_both_ways(training):
    """The strings that at least three files each cut in two ways. Most others differ only between files."""
    cuts = {(each.word, each.document, each.case.reading) for each in training}
    in_file = Counter((word, document) for word, document, _ in cuts)
    files = Counter(word for (word, _), ways in in_file.items() if ways > 1)
    return {word for word, count in files.items() if count >= 3}


def english_cases(folder):
    from textblob.en import parser

    for path in sorted(folder.glob("*.tsv")):
        with path.open(encoding="utf-8", newline="") as file:
            for line, row in enumerate(csv.DictReader(file, delimiter="\t")):
                sentence = row["sentence"].encode()
                sides = sentence[: int(row["start"])], sentence[int(row["end"]) :]
                left, right = (re.findall(r"'s\b|\w+|[^\w\s]", side.decode()) for side in sides)
                words = [*left, row["homograph"], *right]
                tags = [tag for _, tag in parser.find_tags(words)]
                # The corpus names each reading after its part of speech, where that is what sets it apart.
                tags[len(left)] = row["wordid"].partition("_")[2] if folder.name == "train" else ""
                case = Case([word.lower() for word in words], tags, len(left), row["wordid"])
                yield Occurrence(case, f"{path.name}:{line}", "")


def english(corpora):
    return [list(english_cases(corpora / "english" / part)) for part in ("train", "eval")]


def main(name="best", corpora="../shared/corpora"):
    training, test = {"best": best, "english": english}[name](Path(corpora))
    compare(training, test)
    groups = {f"{name}, {len(training):,} training cases": test}
    if name == "best":
        varying = cut_both_ways(training)
        groups["strings that single files cut in two ways"] = [each for each in test if each.word in varying]
    for title, group in groups.items():
        print(f"{title}: {len(by_word(group))} words")
        print(aligned(score_table({method: score(group, method) for method in METHODS})))


if __name__ == "__main__":
    main(*sys.argv[1:])
