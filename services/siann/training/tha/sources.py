"""The Thai training sources: who made them, and how their files are read."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

SENTENCES = Path(__file__).with_name("sentences.txt")
_TARGET = re.compile(r"\{([^}]*)\}")


class Source(NamedTuple):
    credit: str
    licence: str
    files: str = ""
    """A pattern under the corpora's `thai` folder. Empty for what is installed."""


SOURCES = {
    "wiktionary": Source("Wiktionary, through PyThaiNLP", "CC BY-SA 3.0", "wiktionary-ipa.tsv"),
    "tnc": Source("Word frequencies of the Thai National Corpus, as packaged by PyThaiNLP", "CC0"),
    "ud-tud": Source("UD Thai TUD", "CC BY-SA 4.0", "ud/th_tud-*.conllu"),
    "ud-pud": Source("UD Thai PUD", "CC BY-SA 3.0", "ud/th_pud-*.conllu"),
    "wisesight": Source("Wisesight 1000, PyThaiNLP", "CC0", "wisesight-1000.label"),
    "sentences": Source("Model-labelled sentences written for siann", "Apache-2.0"),
}  # fmt: skip


class Example(NamedTuple):
    text: str
    senses: dict[tuple[int, int], str]
    """By span of the text."""


def read_examples(path: Path = SENTENCES) -> Iterator[Example]:
    sense = ""
    for line in path.read_text(encoding="utf-8").splitlines():
        if line.startswith("="):
            sense = line[1:].strip()
        elif line and not line.startswith("#"):
            targets = enumerate(_TARGET.finditer(line))
            spans = [(found.start() - 2 * n, found.end() - 2 * n - 2) for n, found in targets]
            yield Example(_TARGET.sub(r"\1", line), dict.fromkeys(spans, sense))


def read_segmented(path: Path) -> Iterator[list[str]]:
    """The sentences of a CoNLL-U file, or of one with a bar between words. A space counts as a word."""
    text = path.read_text(encoding="utf-8")
    if path.suffix != ".conllu":
        yield from (line.split("|") for line in text.splitlines())
        return
    for block in text.strip().split("\n\n"):
        rows = [line.split("\t") for line in block.splitlines() if line.partition("\t")[0].isdigit()]
        yield [word for row in rows for word in ([row[1]] if "SpaceAfter=No" in row[9] else [row[1], " "])]
