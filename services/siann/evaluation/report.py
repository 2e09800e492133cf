"""From files to the figures that the text, JSON and HTML reports show."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from siann.errors import InputError
from siann.evaluation import figures
from siann.evaluation.comparison import METHODS, compare, cross_validate
from siann.evaluation.figures import Calibration, Curve, Score
from siann.evaluation.files import read_material
from siann.evaluation.occurrences import Occurrence, by_word
from siann.evaluation.serving import SNAPSHOT, SNAPSHOT_METHODS, find_occurrences
from siann.evaluation.windows import SIZES, Search, search_windows
from siann.languages import reader
from siann.lattice.entry import BOUND
from siann.snapshots.snapshot import Snapshot
from siann.training.model import Progress
from siann.v1.utterance_pb2 import Options

FORMAT = 1
_WORST = 12
_SHOWN_WORDS = 10


@dataclass(frozen=True)
class Mistake:
    place: str
    before: str
    word: str
    after: str
    reading: str
    chosen: str
    confidence: float


@dataclass(frozen=True)
class WordReport:
    readings: dict[str, int]
    """How often each is the right one, the commonest first."""
    scores: dict[str, Score]
    curves: dict[str, Curve]
    windows: dict[str, Search]
    confusions: dict[str, dict[str, int]]
    """The snapshot's, like `worst`."""
    worst: list[Mistake]


@dataclass(frozen=True)
class Report:
    files: list[str]
    training_files: list[str]
    """Empty if the methods were cross-validated."""
    language: str
    snapshot: str
    unmatched: int
    all_words: dict[str, Score]
    """The snapshot on every case in the files."""
    chosen_words: dict[str, Score]
    calibration: dict[str, Calibration]
    worst: list[Mistake]
    words: dict[str, WordReport]
    polyphones: list[dict[str, Any]] = field(default_factory=list)
    format: int = FORMAT


def evaluate(
    files: Sequence[Path],
    snapshot: Snapshot,
    *,
    training_files: Sequence[Path] = (),
    words: Sequence[str] = (),
    top: int = 10,
    windows: bool = False,
    progress: Progress = lambda step: None,
) -> Report:
    """`words`, or else the `top` words with the most cases of a minority reading, are reported in full."""
    everything: list[Occurrence] = []
    unmatched = 0
    for path in files:
        progress(f"reading {path.name}")
        material = read_material(path, snapshot)
        everything += find_occurrences(material.texts, snapshot)
        unmatched += material.unmatched
    groups = _choose(by_word(everything), words, top, snapshot.language)
    chosen = [each for group in groups.values() for each in group]

    training: list[Occurrence] = []
    for path in training_files:
        progress(f"reading {path.name}")
        texts = read_material(path, snapshot).texts
        texts = [text._replace(targets=[t for t in text.targets if t.word in groups]) for text in texts]
        training += find_occurrences([text for text in texts if text.targets], snapshot, answer=False)
    if training_files:
        progress("methods")
        compare(training, chosen)
    else:
        cross_validate(chosen, progress)

    taught, reports = by_word(training) if training_files else groups, {}
    for word, group in groups.items():
        progress(f"figures: {word}")
        reports[word] = _word_report(group, taught.get(word, []) if windows else [])
    return Report(
        files=[path.name for path in files],
        training_files=[path.name for path in training_files],
        language=snapshot.language,
        snapshot=snapshot.version,
        unmatched=unmatched,
        all_words={name: figures.score(everything, name) for name in SNAPSHOT_METHODS.values()},
        chosen_words=_scores(chosen),
        calibration={
            SNAPSHOT: figures.calibration(everything, SNAPSHOT),
            **{name: figures.calibration(chosen, name) for name in ("arbiter", "combined")},
        },
        worst=_worst(everything),
        polyphones=_hard_polyphones(everything, snapshot) if snapshot.language == "cmn" else [],
        words=reports,
    )


def _hard_polyphones(occurrences: Sequence[Occurrence], snapshot: Snapshot) -> list[dict[str, Any]]:
    from siann.evaluation.polyphones import hard_polyphones

    rows = []
    for case in (each.case for each in occurrences):
        words = [word.removesuffix(BOUND) or word for word in case.words]
        if len(words[case.position]) == 1:
            rows.append(("".join(words), len("".join(words[: case.position])), case.reading))
    return [each._asdict() for each in hard_polyphones(rows, snapshot)]


def _choose(
    groups: dict[str, list[Occurrence]], words: Sequence[str], top: int, language: str
) -> dict[str, list[Occurrence]]:
    def at_stake(word: str) -> tuple[int, int]:
        return len(groups[word]) - max(figures.count_readings(groups[word]).values()), len(groups[word])

    ranked = sorted(groups, key=at_stake, reverse=True)
    wanted = [word if word in groups else reader(language).fold(word, Options()) for word in words]
    for word in wanted:
        if word not in groups:
            raise InputError(f"The files have no case of {word}. They have {' '.join(ranked[:20])}.")
    return {word: groups[word] for word in wanted or ranked[: top or None]}


def _scores(occurrences: Sequence[Occurrence], *, by_reading: bool = False) -> dict[str, Score]:
    methods = (*METHODS, *SNAPSHOT_METHODS.values())
    return {name: figures.score(occurrences, name, by_reading=by_reading) for name in methods}


def _word_report(occurrences: Sequence[Occurrence], searched: Sequence[Occurrence]) -> WordReport:
    return WordReport(
        readings=figures.count_readings(occurrences),
        scores=_scores(occurrences, by_reading=True),
        curves={name: figures.confidence_curve(occurrences, name) for name in SIZES},
        windows={name: search_windows(searched, name) for name in SIZES if searched},
        confusions=figures.confusions(occurrences, SNAPSHOT),
        worst=_worst(occurrences),
    )


def _worst(occurrences: Sequence[Occurrence]) -> list[Mistake]:
    """The snapshot's errors, the most confident first."""
    wrong = [each for each in occurrences if not each.is_right(SNAPSHOT)]
    wrong.sort(key=lambda each: -each.answers[SNAPSHOT].certainty)
    return [
        Mistake(
            each.place,
            _shown(each.case.left(_SHOWN_WORDS)),
            each.word,
            _shown(each.case.right(_SHOWN_WORDS)),
            each.case.reading,
            *each.answers[SNAPSHOT],
        )
        for each in wrong[:_WORST]
    ]


def _shown(words: Sequence[str]) -> str:
    return " ".join(words).replace("\n", "↵")
