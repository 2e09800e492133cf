"""The public data that the Taiwanese model is made from."""

from collections.abc import Collection
from pathlib import Path
from typing import NamedTuple

from siann.errors import InputError
from siann.text.tables import read_table

FORMAL, EVERYDAY, ARCHAIC, DICTIONARY = "formal", "everyday", "archaic", "dictionary"


class Source(NamedTuple):
    name: str
    path: str
    register: str
    weight: float
    """Of one case, or of a dictionary's vote for a reading."""
    spelling: float
    """How far its Han characters and hyphens are trusted."""
    credit: str
    licence: str


class Row(NamedTuple):
    document: str
    mandarin: str
    han: str
    tailo: str


_MINISTRY = "教育部《臺灣台語常用詞辭典》", "CC BY-ND 3.0 TW"
_PHRASEBOOK = "高積煥 and 陳邦鎮 (1956), through ChhoeTaigi", "CC BY-SA 4.0"
_BIBLE = "Barclay's Taiwanese Bible beside the Union Version", "Public domain"
_ICORPUS = "iCorpus, Academia Sinica (陳孟彰, 何澤政, 薛丞宏)", "CC BY 4.0"
_TAIHOA = "台華線頂對照典 (鄭良偉, 楊允言 and volunteers)", "CC BY-SA 4.0"

SOURCES = (
    Source("news", "train/news.tsv", FORMAL, 1.0, 0.05, *_ICORPUS),
    Source("everyday", "train/everyday.tsv", EVERYDAY, 2.0, 5.0, *_MINISTRY),
    Source("phrasebook", "train/phrasebook.tsv", EVERYDAY, 0.5, 0.02, *_PHRASEBOOK),
    Source("bible", "train/bible-nt.tsv", ARCHAIC, 0.2, 0.002, *_BIBLE),
    Source("moe-shared", "lexicon/moe-shared.tsv", DICTIONARY, 2.0, 5.0, *_MINISTRY),
    Source("taihoa", "lexicon/taihoa.tsv", DICTIONARY, 0.5, 0.3, *_TAIHOA),
    Source("itaigi", "lexicon/itaigi.tsv", DICTIONARY, 0.4, 0.5, "iTaigi", "CC0"),
    Source("phrasebook-words", "lexicon/phrasebook.tsv", DICTIONARY, 0.4, 0.02, *_PHRASEBOOK),
)
TAIBUN = Source(
    "taibun", "", DICTIONARY, 1.0, 2.0, "taibun's words and characters (Andrei Harbachov)", "CC BY-SA 4.0"
)
"""It comes with its package, and gives every character a reading, so it is always used."""


def read_sources(corpora: Path, *, leave_out: Collection[str] = ()) -> dict[Source, list[Row]]:
    names = [source.name for source in SOURCES]
    if unknown := sorted(set(leave_out) - set(names)):
        raise InputError(f"There is no source {unknown[0]!r}. The sources are {', '.join(names)}.")
    paths = {
        source: corpora / "taiwanese" / source.path for source in SOURCES if source.name not in leave_out
    }
    for source, path in paths.items():
        if not path.is_file():
            raise InputError(f"{path} is missing. Check --corpora, or pass --leave-out {source.name}.")
    return {source: read_rows(path) for source, path in paths.items()}


def read_rows(path: Path) -> list[Row]:
    """A parallel table. Without a `doc` column, each row is a document."""
    return [
        Row(row.get("doc") or str(line), row["mandarin"], row.get("taigi_han", ""), row["tailo"])
        for line, row in read_table(path, required=("mandarin", "tailo"), optional=("doc", "taigi_han"))
    ]
